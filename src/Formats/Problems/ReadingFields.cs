namespace Acuity.Formats;

/// <summary>The fields of a prior that say how its tables are read. The caller's own options overrule them.</summary>
internal static class ReadingFields
{
    public static readonly string[] OfAnEnsemble = ["missing", "variable", "shrinkage"];

    public static readonly string[] OfAHistory =
        [.. OfAnEnsemble, "columns", "drop", "long", "join", "transpose", "every", "dates", "gaps", .. PlaceFields.Names];

    public static TableOptions Read(Fields prior, TableOptions given)
    {
        var dates = prior.Optional("dates")?.Choice("dmy", "mdy");
        var gaps = prior.Optional("gaps")?.Choice("likelihood", "zero");
        var longColumns = prior.Optional("long")?.Texts();
        return given.WithMissing(prior.Optional("missing")?.Texts() ?? []) with
        {
            Shrinkage = given.Shrinkage ?? (prior.Optional("shrinkage") is { } weight ? Shrinkage(weight) : null),
            Variable = given.Variable ?? prior.Optional("variable")?.Text(),
            Columns = given.Columns.Count > 0 ? given.Columns : prior.Optional("columns")?.Texts() ?? [],
            Drop = [.. given.Drop, .. prior.Optional("drop")?.Texts() ?? []],
            LongColumns = given.LongColumns ?? (longColumns is null ? null : string.Join(',', longColumns)),
            Join = given.Join || prior.Optional("join")?.Boolean() == true,
            Transpose = given.Transpose || prior.Optional("transpose")?.Boolean() == true,
            Every = given.Every ?? prior.Optional("every")?.Text(),
            DayFirst = given.DayFirst ?? (dates is null ? null : dates == "dmy"),
            Gaps = given.Gaps ?? (gaps is null ? null : Enum.Parse<GapRule>(gaps, ignoreCase: true)),
            Places = PlaceFields.Read(prior, given.Places),
        };
    }

    private static string Shrinkage(Field field) =>
        field.AsNumber() is { } weight ? Invariant($"{weight}") : field.Choice("auto", "kernel");
}
