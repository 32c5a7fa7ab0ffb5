using System.Text.Json.Nodes;

namespace Acuity;

/// <summary>Words what each chosen site is worth, and writes the sites for a map.</summary>
internal sealed class SiteText(Dossier dossier)
{
    private readonly Question question = dossier.Answer.Question;
    private readonly DesignProblem problem = dossier.Answer.Question.Problem;
    private readonly SensorDesign design = dossier.Answer.Design;
    private readonly Accuracy accuracy = new(dossier.Answer.Question.Problem);

    /// <summary>How to read the table, and what it lacks.</summary>
    public string Explain()
    {
        if (problem.NeedsTwinRuns)
        {
            return "The sites are not weighed one by one, since each change would need twin runs of its own.";
        }

        var chosen = question.NewSites(design).Length;
        if (dossier.Sites.Count == 0)
        {
            return "The time limit left no time to weigh the sites.";
        }

        var best = StandIns.AreEstimated(problem) ? "the best unused place that was found" : "the best unused place";
        string?[] sentences =
        [
            $"With all its sites, the answer reaches {accuracy.Phrase(dossier.Alternatives!.Answer.Scale)}.",
            $"A stand-in is {best} for one site's sensor, within the rules, while all others stay. These errors are not calibrated.",
            problem.Failures > 0 ? "Each is that after the worst loss of one more sensor." : null,
            dossier.Sites.Count < chosen ? Invariant($"There was time for {dossier.Sites.Count:N0} of the {chosen:N0} sites.") : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    public Sheet Sheet()
    {
        Money ExtraCost(StandIn standIn) => question.Amount(CostChange(standIn));
        var hasExtraCosts = question.HasPrice && dossier.Sites.Any(site => site.StandIn is { } other && CostChange(other) != 0);
        Column<SiteWorth>?[] columns =
        [
            new("Site", site => problem.Prior.SensorName(site.Site)),
            new($"{accuracy.Heading} without it", site => accuracy.Rounded(site.Without)),
            new("Best stand-in", site => site.StandIn is { } other ? problem.Prior.SensorName(other.Site) : "(none)"),
            new("With that", site => site.StandIn is { } other ? accuracy.Rounded(other.Scale) : null),
            problem.SeeksAccuracy ? null : new("Bound", site => (site.StandIn?.Scale ?? site.Without) <= 1 ? "met" : "missed"),
            hasExtraCosts ? new("Extra cost", site => site.StandIn is { } other ? ExtraCost(other) : null) : null,
        ];
        return Acuity.Sheet.Of("Chosen sites, the most missed first", columns, dossier.Sites);
    }

    /// <summary>The sites in use as GeoJSON, by RFC 7946. Null unless their places are known in degrees.</summary>
    public JsonObject? GeoJson()
    {
        if (problem.Places is not { IsGeographic: true } places)
        {
            return null;
        }

        var added = question.NewSites(design).ToHashSet();
        var standIns = dossier.Sites.ToDictionary(site => site.Site, site => site.StandIn);
        JsonObject Feature(int site) => new()
        {
            ["type"] = "Feature",
            ["geometry"] = Point(places, site),
            ["properties"] = Properties(site, added.Contains(site), standIns.GetValueOrDefault(site)),
        };
        var inUse = design.UsedSensors.Select(problem.Prior.DeviceOf).Distinct().Order();
        return new JsonObject { ["type"] = "FeatureCollection", ["features"] = JsonText.Array(inUse, Feature) };
    }

    /// <summary>GeoJSON has longitudes from −180 to 180, and no geometry for a site whose place is not known.</summary>
    private static JsonObject? Point(Coordinates places, int site)
    {
        // Ten decimals are a hundredth of a millimetre, and drop the rounding of the turn.
        const int Decimals = 10;
        var longitude = Math.Round(Math.IEEERemainder(places.X[site], 360), Decimals);
        var latitude = Math.Round(places.Y[site], Decimals);
        return places.IsKnown(site) ? new JsonObject { ["type"] = "Point", ["coordinates"] = new JsonArray(longitude, latitude) } : null;
    }

    private JsonObject Properties(int site, bool isNew, StandIn? standIn)
    {
        var line = question.Order(design)?.LineAt(site);
        return new JsonObject
        {
            ["name"] = problem.Prior.SensorName(site),
            ["status"] = isNew ? "new" : "installed",
            ["instrument"] = line?.Instrument.Name,
            ["price"] = line?.Price,
            ["noiseStd"] = 1 / Math.Sqrt(problem.Prior.SensorsOf(site).Max(sensor => design.Precisions[sensor])),
            ["standIn"] = standIn is null ? null : problem.Prior.SensorName(standIn.Site),
        };
    }

    private double CostChange(StandIn standIn) =>
        Math.Abs(standIn.Cost - design.Cost) <= Limits.PriceRounding * design.Cost ? 0 : standIn.Cost - design.Cost;
}
