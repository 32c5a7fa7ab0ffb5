namespace Acuity;

/// <summary>Words what each chosen site is worth, and writes the sites for a map.</summary>
internal sealed class SiteText(ReportData data)
{
    private readonly Question question = data.Answer.Question;
    private readonly DesignProblem problem = data.Answer.Question.Problem;
    private readonly SensorDesign design = data.Answer.Design;
    private readonly Accuracy accuracy = new(data.Answer.Question.Problem);

    /// <summary>How to read the table, and what it lacks.</summary>
    public string Explain()
    {
        if (ErrorModel.Of(problem).Refusal(Ability.Substitutes) is { } refusal)
        {
            return $"The sites are not weighed one by one, since {refusal.Cause}.";
        }

        var chosen = question.NewSites(design).Length;
        if (data.Sites.Count == 0)
        {
            return "The time limit left no time to weigh the sites.";
        }

        var best = Substitutes.AreEstimated(problem) ? "the best unused place that was found" : "the best unused place";
        return Wording.Sentences(
            $"With all its sites, the answer reaches {accuracy.Phrase(data.Alternatives!.Answer.Scale)}.",
            $"A stand-in is {best} for one site's sensor, within the rules, while all others stay. These errors are not calibrated.",
            problem.Failures > 0 ? "Each is that after the worst loss of one more sensor." : null,
            data.Sites.Count < chosen ? Invariant($"There was time for {data.Sites.Count:N0} of the {chosen:N0} sites.") : null);
    }

    public Sheet Sheet()
    {
        Money ExtraCost(Substitute substitute) => question.Amount(CostChange(substitute));
        var hasExtraCosts = question.HasPrice && data.Sites.Any(site => site.Substitute is { } other && CostChange(other) != 0);
        Column<SiteWorth>?[] columns =
        [
            new("Site", site => problem.DeviceName(site.Site)),
            new($"{accuracy.Heading} without it", site => accuracy.Rounded(site.Without)),
            new("Best stand-in", site => site.Substitute is { } other ? problem.DeviceName(other.Site) : "(none)"),
            new("With that", site => site.Substitute is { } other ? accuracy.Rounded(other.Scale) : null),
            problem.SeeksAccuracy ? null : new("Bound", site => (site.Substitute?.Scale ?? site.Without) <= 1 ? "met" : "missed"),
            hasExtraCosts ? new("Extra cost", site => site.Substitute is { } other ? ExtraCost(other) : null) : null,
        ];
        return Acuity.Sheet.Of("Chosen sites, the most missed first", columns, data.Sites);
    }

    /// <summary>The sites in use as GeoJSON, by RFC 7946. Null unless their places are known in degrees.</summary>
    public JsonObject? GeoJson()
    {
        if (problem.Places is not { IsGeographic: true } places)
        {
            return null;
        }

        var added = question.NewSites(design).ToHashSet();
        var substitutes = data.Sites.ToDictionary(site => site.Site, site => site.Substitute);
        JsonObject Feature(int site) => new()
        {
            ["type"] = "Feature",
            ["geometry"] = Point(places, problem.Layout.Devices.FirstOf(site)),
            ["properties"] = Properties(site, added.Contains(site), substitutes.GetValueOrDefault(site)),
        };
        var inUse = design.UsedSensors.Select(problem.Layout.DeviceOf).Distinct().Order();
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

    private JsonObject Properties(int site, bool isNew, Substitute? substitute)
    {
        var line = question.Order(design)?.LineAt(site);
        return new JsonObject
        {
            ["name"] = problem.DeviceName(site),
            ["status"] = isNew ? "new" : "installed",
            ["instrument"] = line?.Instrument.Name,
            ["price"] = line?.Price,
            ["noiseStd"] = 1 / Math.Sqrt(problem.Layout.Devices.SensorsOf(site).Max(sensor => design.Precisions[sensor])),
            ["standIn"] = substitute is null ? null : problem.DeviceName(substitute.Site),
        };
    }

    private double CostChange(Substitute substitute) =>
        Math.Abs(substitute.Cost - design.Cost) <= Limits.PriceRounding * design.Cost ? 0 : substitute.Cost - design.Cost;
}
