namespace Acuity;

/// <summary>When to read each device, and how precisely: the cheapest schedule that meets the bound, or the most accurate.</summary>
internal class ScheduleQuestion(DesignProblem problem) : Question(problem)
{
    // A device's steps are listed up to so many stretches.
    private const int MostStretches = 8;

    public override string Impossible => "no schedule on offer meets the bound at every step";

    public override string OfTheAlternatives => "";

    public override Decision Choose(DesignProblem posed, ChoiceTools tools) =>
        new(tools.Designer.Design(posed, tools.Sweep ?? new(), tools.Iterations, tools.Context.Stop));

    public override Neighbours Neighbours(SensorDesign design, double scale) =>
        AlternativeSteps.OfTheBound(Problem with { Budget = null }, design, scale, posed => new ScheduleQuestion(posed));

    /// <summary>A device with a rate has one precision for all its steps, so there is no choosing step by step beside it.</summary>
    public override IEnumerable<Baseline> Baselines(double scale, Func<DesignProblem, SensorDesign> design)
    {
        var baselines = new ScheduleBaselines(Problem.Scaled(scale) with { Budget = null });
        yield return new Baseline("Reading always, at one precision a device", baselines.Always);
        if (!Problem.HasRates)
        {
            yield return new Baseline(Baseline.Myopic, () => baselines.Myopic(design));
        }
    }

    public override (string Words, int Number) Subject(SensorDesign design)
    {
        var used = Problem.InUse(design.Precisions);
        var installed = used.Count(sensor => Problem.InstalledPrecision(sensor) > 0);
        var onOffer = Problem.Layout.Firsts().Count(sensor => Problem.MaxPrecision(sensor) > 0);
        var words = Invariant($"{used.Length:N0} of {Wording.Count(onOffer, "reading")}");
        return (installed > 0 ? Invariant($"{words} ({installed:N0} installed)") : words, used.Length);
    }

    /// <summary>One row a device, since the readings may be thousands.</summary>
    public override Sheet? Chosen(SensorDesign design)
    {
        var devices = Problem.InUse(design.Precisions).GroupBy(Problem.Layout.DeviceOf).OrderBy(device => device.Key).ToList();
        var spending = ScheduleRules.Spending(Problem, design.Precisions);
        object LeastNoise(IGrouping<int, int> readings) => 1 / Math.Sqrt(readings.Max(sensor => design.Precisions[sensor]));
        object? Energy(IGrouping<int, int> device) => double.IsFinite(Problem.EnergyOf(device.Key)) ? Problem.EnergyOf(device.Key) : null;
        Column<IGrouping<int, int>>?[] columns =
        [
            new("Device", device => Problem.DeviceName(device.Key)),
            new("Readings", device => device.Count()),
            new("At steps", device => StepsOf(device.Key, [.. device.Select(Problem.Prior.SensorStep)])),
            new(Accuracy.Labelled("Least noise std", new Accuracy(Problem).UnitOfReadings), LeastNoise),
            new("Cost", device => spending[device.Key]),
            Problem.HasEnergyLimits ? new("Energy", Energy) : null,
        ];
        return devices.Count > 0 ? Sheet.Of("Readings to make", columns, devices) : null;
    }

    /// <summary>As in "1-3, 7, 12-13", or "every 5".</summary>
    private string StepsOf(int device, int[] steps)
    {
        var rate = Problem.EveryOf(device);
        if (rate > 1 && steps.Length == Problem.Prior.Steps / rate)
        {
            return Invariant($"every {rate}");
        }

        var stretches = steps.Index().GroupBy(each => each.Item - each.Index, each => each.Item)
            .Select(run => run.Count() == 1 ? Invariant($"{run.First()}") : Invariant($"{run.First()}-{run.Last()}"))
            .ToList();
        return string.Join(", ", stretches.Take(MostStretches)) + (stretches.Count > MostStretches ? ", ..." : "");
    }
}

/// <summary>The same where each reading is made at its cap, or not at all.</summary>
internal sealed class OnOffQuestion(DesignProblem problem) : ScheduleQuestion(problem)
{
    public override string Impossible => Problem.SeeksAccuracy ? "no schedule on offer gives the error a bound" : base.Impossible;

    public override string OfTheAlternatives => "They come from short searches, so asking for one outright may do a little better.";

    public override Decision Choose(DesignProblem posed, ChoiceTools tools) =>
        new(new NetworkDesigner(tools.Designer, tools.Search).Design(posed, tools.Iterations, tools.Context.Stop));

    /// <summary>They differ in the bound or, where the best is sought, in the budget or the number of devices a step.</summary>
    public override Neighbours Neighbours(SensorDesign design, double scale)
    {
        if (!Problem.SeeksAccuracy)
        {
            return AlternativeSteps.OfTheBound(Problem, design, scale, posed => new OnOffQuestion(posed));
        }

        if (Problem is { Budget: null, OnOff.PerStep: { } perStep })
        {
            return steps => AlternativeSteps.OfACount(perStep, steps) is { } most
                ? new OnOffQuestion(Problem with { OnOff = new OnOff { PerStep = most, SeeksTheBest = true } })
                : null;
        }

        var price = Problem.Costs.Where(each => each > 0).DefaultIfEmpty().Min();
        return steps => price > 0 && AlternativeSteps.OfABudget(design.Cost, price, steps) is { } budget
            ? new OnOffQuestion(Problem with { Budget = budget })
            : null;
    }

    public override IEnumerable<Baseline> Baselines(double scale, Func<DesignProblem, SensorDesign> design) =>
    [
        new("Reading always", () => Lists.Of(Problem.Prior.SensorCount, Problem.MaxPrecision)),
        new(Baseline.Myopic, () => OnOffChoice.Myopic(Problem.Scaled(scale), SolveContext.Current!)),
    ];

    public override Money Amount(double cost) => new(cost);

    /// <summary>The search for accuracy proves nothing of the cost.</summary>
    public override string LeastCost(SensorDesign design, string scope) => Problem.SeeksAccuracy ? "" : base.LeastCost(design, scope);
}
