namespace Acuity.Cli;

/// <summary>A design, with how it came about.</summary>
internal sealed record DesignStory(SensorDesign Design, PrunedDesign? Pruned, Convergence Convergence);

internal sealed class DesignReport(DesignProblem problem, DesignStory story, Validation? validation, Calibration? calibration)
{
    // A true error this near to the bound is as good as on it.
    private const double Negligible = 1.005;

    private readonly JointPrior prior = problem.Prior;
    private readonly SensorDesign design = story.Design;
    private readonly PrunedDesign? pruned = story.Pruned;

    private bool IsPurchase => problem.Instruments.Count > 0;

    /// <summary>A sensor's name, with its step where there are several.</summary>
    public static string Label(JointPrior prior, int sensor) =>
        prior.SensorName(sensor) + (prior.Steps > 1 ? Invariant($"@{prior.SensorStep(sensor)}") : "");

    public Report Build(bool isGrid)
    {
        var json = DesignJson.Of(design, problem);
        if (pruned is not null && design.MeetsBound)
        {
            json["pruning"] = DesignJson.Of(pruned, problem);
        }

        if (validation is not null)
        {
            json["validation"] = DesignJson.Of(validation, calibration);
        }

        var uncalibrated = design.MeetsBound && calibration is { Succeeded: false };
        var order = IsPurchase && design.MeetsBound ? new Order(problem, design) : null;
        string[] headings = ["name", "step", "precision", "noiseStd", "cost", .. IsPurchase ? ["instrument"] : Array.Empty<string>()];
        return new Report("design", uncalibrated ? ExitCode.NoCheckedAnswer : design.Status.ExitCode(), Verdict(), json)
        {
            IsQualified = design.Status == DesignStatus.Feasible || (calibration is null && validation?.Ratio > Negligible),
            Notes = [.. Notes().OfType<string>()],
            Sheets = [.. Sheets(order)],
            Data = new("", headings, Enumerable.Range(0, prior.SensorCount).Select(sensor => Row(sensor, order)[..headings.Length])),
            Order = order?.Sheet("site", "instrument", "noiseStd", "price"),
            Figures = () => DesignFigures.All(problem, story, order, isGrid),
        };
    }

    private string Verdict()
    {
        if (!design.MeetsBound)
        {
            var what = IsPurchase || problem.Sites.HasRules
                ? "no choice on offer meets the bound and the rules"
                : "no precisions on offer meet the bound";
            return design.Status == DesignStatus.Infeasible ? $"Infeasible: {what}." : "Failed: no checked design was found.";
        }

        var used = design.UsedSensors;
        var old = used.Count(sensor => problem.InstalledPrecision(sensor) > 0);
        var bought = design.Instruments.Count(instrument => instrument is not null);
        var who = IsPurchase ? Wording.Count(bought, "instrument") : Invariant($"{used.Count} of {prior.SensorCount} sensors");
        who += old > 0 ? Invariant($" ({(IsPurchase ? "beside " : "")}{old} installed)") : "";
        var price = problem.Count is null || IsPurchase ? Invariant($" at a cost of {design.Cost:G6}") : "";
        var proven = design switch
        {
            { Scale: { } scale } => $"{design.Status}: {who} reach {Accuracy(scale)}{price}.",
            _ when used.Count == 0 => "Optimal: the prior meets the bound already, so no sensor is needed.",
            _ when used.Count == old && design.Cost == 0 => "Optimal: the installed sensors meet the bound already.",
            _ => $"{design.Status}: {who} meet the bound{price}.",
        };
        return $"{proven} {Advice()}".TrimEnd();
    }

    /// <summary>Whether to buy, in one sentence.</summary>
    private string Advice() => (calibration, validation?.Ratio) switch
    {
        ({ PromisedScale: { } promise }, _) =>
            Invariant($"On new data, expect {Accuracy(promise)} or better, with a chance of {Chance()}."),
        ({ Succeeded: true }, _) => $"It holds on new data with a chance of {Chance()}.",
        ({ Succeeded: false }, _) => "That is for the given covariance only: nothing can be promised of new data.",
        (_, > Negligible) =>
            Invariant($"That is for the given covariance: on new data expect {validation!.Ratio:G3} times as much variance, ")
            + "so use --calibrate before you buy.",
        (_, not null) => "The error on new data is expected to be no larger.",
        _ => "",
    };

    private string Chance() => Invariant($"{100 * calibration!.Confidence:0.#}%");

    /// <summary>A multiple of the bound, as a standard deviation where the bound is one number.</summary>
    private string Accuracy(double scale)
    {
        var deviation = Math.Sqrt(scale * problem.Bound.ScaledValue(0));
        return problem.Bound switch
        {
            { Kind: BoundKind.MeanVariance } => Invariant($"an RMS error of {deviation:G4}"),
            { Kind: BoundKind.Variance, Values.Count: 1 } => Invariant($"a worst standard deviation of {deviation:G4}"),
            _ => Invariant($"{scale:G6} times the bound"),
        };
    }

    private IEnumerable<string?> Notes()
    {
        yield return design.Reason;
        if (!design.MeetsBound)
        {
            yield break;
        }

        var scope = (pruned is null ? "" : " on these sensors") + (calibration?.Tightening < 1 ? " for the tightened bound" : "");
        var limit = design.Scale is { } scale ? Invariant($"the bound at scale {scale:G6}") : "the bound";
        var floor = problem.Count is null || IsPurchase ? Invariant($", and no design{scope} costs less than {design.LowerBound:G6}") : "";
        yield return Invariant($"Proven of the given covariance: the posterior is {design.Ratio:G9} times {limit}{floor}.");
        yield return Expectation();
        yield return validation?.Ratio is null ? null : calibration?.Note;
        yield return prior.Shrinkage > 0
            ? Invariant($"The covariance was shrunk towards its diagonal, with a weight of {prior.Shrinkage:G3}.")
            : null;
        yield return pruned is null ? null : Invariant($"Pruned from {pruned.History[0].Count} to {pruned.Count}. {pruned.StopReason}");
        var iterations = design.Form == "search" ? "" : Invariant($"{design.Iterations} iterations and ");
        yield return Invariant($"Solved by {design.Backend} in {iterations}{design.Elapsed.TotalSeconds:G3} s.");
    }

    private string? Expectation() => validation switch
    {
        null => prior.SampleCount is null
            ? null
            : "Expected of the real error: somewhat more. --validate tells how much, and --calibrate covers it.",
        { Ratio: null } => $"Not validated. {validation.Note}",
        _ => Invariant($"Expected of the real error: {validation.Ratio:G4} times {(design.Scale is null ? "the" : "that")} bound ")
            + Invariant($"(95% interval {validation.Lower:G4} to {validation.Upper:G4}). {validation.Note}"),
    };

    private IEnumerable<Sheet> Sheets(Order? order)
    {
        if (order is not null)
        {
            yield return order.Sheet("Site", "Instrument", "Noise std", "Price");
        }
        else if (design.MeetsBound && design.UsedSensors.Count > 0)
        {
            var hasInstalled = problem.Installed.Any(precision => precision > 0);
            string?[] headings =
            [
                "Sensor", prior.Steps > 1 ? "Step" : null, "Precision", "Noise std", "Cost", hasInstalled ? "Installed" : null,
            ];
            object?[] Shown(int sensor) =>
                [.. Row(sensor, null)[..^1].Append(problem.InstalledPrecision(sensor)).Where((_, column) => headings[column] is not null)];
            yield return new("Sensors to use", [.. headings.OfType<string>()], design.UsedSensors.Select(Shown));
        }

        if (design.ScaleByCount.Count > 1)
        {
            var rows = design.ScaleByCount.Select((scale, k) => (object?[])[k + 1, Accuracy(scale)]);
            yield return new("Error against count", ["Count", "Reaches"], rows);
        }

        if (pruned?.History.Count > 1)
        {
            string Names(IReadOnlyList<int> sensors) => string.Join(", ", sensors.Select(sensor => Label(prior, sensor)));
            var rows = pruned.History.Select(step => (object?[])[step.Count, step.Cost, Names(step.Dropped), Names(step.Added)]);
            yield return new("Count against cost", ["Kept", "Cost", "Dropped", "Added"], rows);
        }
    }

    private object?[] Row(int sensor, Order? order)
    {
        var precision = design.Precisions[sensor];

        // An instrument is paid for once, at the first step.
        var price = sensor < prior.DeviceCount ? order?.PriceAt(sensor) ?? 0 : 0;
        var cost = IsPurchase ? price : Math.Max(0, precision - problem.InstalledPrecision(sensor)) * problem.Cost(sensor);
        var instrument = design.Instruments.ElementAtOrDefault(sensor % prior.DeviceCount)?.Name;
        return [prior.SensorName(sensor), prior.SensorStep(sensor), precision, precision > 0
            ? 1 / Math.Sqrt(precision)
            : null, cost, instrument];
    }
}
