namespace Acuity.Formats;

/// <summary>The top level of a problem file.</summary>
internal static class ProblemReader
{
    private const int Version = 1;

    private static readonly string[] TopLevel =
    [
        "version", "description", "prior", "scenarios", "targets", "bound", "sensors", "budget", "count", "instruments", "sites",
        "failures", "standing", "schedule", "horizon", "$schema",
    ];

    public static ProblemFile Read(Fields root)
    {
        var context = root.Context;
        var options = context.Options;
        var version = root.Optional("version")?.Integer() ?? Version;
        Require.That(version == Version, $"{context.FileName}, version", $"is {version}, but this release reads version {Version}");
        root.Allow(TopLevel).Optional("$schema")?.Text();

        // A kernel needs the stations' places before there is a prior.
        var stations = options.Places.Stations ?? PlaceFields.PathIn(root.Optional("sites")?.Object().Optional("coordinates"));
        context.Options = options with { Places = options.Places with { Stations = stations } };
        var sources = ReadPriors(root);
        return context.Locating("", () =>
        {
            var schedule = new ScheduleReader(root);
            sources = schedule.Priors(sources);
            var question = new QuestionReader(root, sources[0]).Read();
            var purchase = new PurchaseReader(root, sources[0], question);
            var problem = question with { Instruments = purchase.Instruments(), Sites = purchase.Sites(), OnOff = schedule.OnOff() };
            var file = new ProblemFile(problem, sources, context.Warnings)
            {
                Description = root.Optional("description")?.Text(),
                Horizon = root.Optional("horizon") is { } horizon ? HorizonOf(horizon) : null,
                Files = [.. context.Files],
                Options = options,
            };
            return root.Optional("standing")?.Boolean() == true ? file.AsStanding() : file;
        });
    }

    private static Horizon HorizonOf(Field field)
    {
        var text = field.Value.ValueKind == JsonValueKind.Number ? Invariant($"{field.Integer()}") : field.Text();
        return field.Placing(() => HorizonText.Parse(text, field.Place));
    }

    private static List<LoadedPrior> ReadPriors(Fields root)
    {
        var scenarios = root.Optional("scenarios");
        if (scenarios is not null && root.Optional("prior") is not null)
        {
            throw scenarios.Fault($"stand in place of the prior, so give only one of the two");
        }

        List<LoadedPrior> sources = [];
        foreach (var field in scenarios?.Items() ?? [root.Required("prior")])
        {
            sources.Add(new PriorReader(field.Object(), sources.FirstOrDefault()).Read());
        }

        return sources.Count > 0 ? sources : throw scenarios!.Fault($"is empty");
    }
}
