namespace Acuity.Formats;

/// <summary>The fields of a prior that give it places with no history. The caller's own options overrule them.</summary>
internal static class PlaceFields
{
    public static readonly string[] Names = ["candidates", "region", "grid", "kernel"];

    public static PlaceOptions Read(Fields prior, PlaceOptions given) => given with
    {
        Candidates = given.Candidates ?? PathIn(prior.Optional("candidates")),
        Region = given.Region ?? PathIn(prior.Optional("region")),
        Grid = given.Grid ?? (prior.Optional("grid") is { } grid ? Require.Positive(grid.Number(), "grid") : null),
        Survey = given.Survey ?? PathIn(prior.Optional("survey")),
        Kernel = given.Kernel ?? (prior.Optional("kernel") is { } kernel ? Kernel(kernel.Object()) : null),
    };

    public static string? PathIn(Field? field) => field?.Context.Resolve(field.Path, field.Text());

    /// <summary>Reads the <c>sites</c> of a field, given any places that are known already: a file, or rows of x and y.</summary>
    public static Func<Coordinates?, PlaceList> Sites(Field field)
    {
        if (field.Value.ValueKind == JsonValueKind.String && !Attachments.IsArray(field.Text()))
        {
            var path = PathIn(field)!;
            return frame => PlaceTable.Read(path, frame, field.Context.Options, field.Context.Warnings);
        }

        var rows = field.Matrix();
        Require.Shape(rows, rows.RowCount, 2, "sites");
        var places = new Coordinates(rows.Column(0).ToArray(), rows.Column(1).ToArray(), IsGeographic: false);
        return _ => new PlaceList(field.Place, Lists.Of(rows.RowCount, site => Invariant($"m{site + 1}")), places);
    }

    private static Kernel Kernel(Fields kernel)
    {
        kernel.Allow("name", "variance", "length", "nugget");
        var shape = (KernelShape)Array.IndexOf(Abstractions.Kernel.Names, kernel.Required("name").Choice(Abstractions.Kernel.Names));
        var nugget = kernel.Optional("nugget")?.Number() ?? 0;
        return new Kernel(shape, kernel.Required("variance").Number(), kernel.Required("length").Number(), nugget);
    }
}
