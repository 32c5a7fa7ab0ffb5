namespace Acuity;

/// <summary>The cheapest instruments that meet the bound, or the most accurate for a budget or a count.</summary>
internal sealed class PurchaseQuestion(DesignProblem problem) : Question(problem)
{
    // A cap that was given as an instrument's own noise differs from its precision by rounding.
    private const double Rounding = 1e-9;

    public override string Impossible =>
        Problem.SeeksAccuracy ? "no choice on offer obeys the rules" : "no choice on offer meets the bound and the rules";

    public override Decision Choose(DesignProblem posed, ChoiceTools tools) =>
        new(new NetworkDesigner(tools.Designer, tools.Search).Design(posed, tools.Iterations, tools.Context.Stop));

    /// <summary>They differ in the budget or, where only a count was given, in that.</summary>
    public override Neighbours Neighbours(SensorDesign design, double scale)
    {
        if (Problem is { Count: { } given, Budget: null })
        {
            var sites = Math.Min(given, NewSites(design).Length);
            return steps => AlternativeSteps.OfACount(sites, steps) is { } count
                ? new PurchaseQuestion(Problem with { Count = count })
                : null;
        }

        var onOffer = Problem.Instruments.Select(instrument => instrument.Price + Problem.Sites.Prices.Min()).Where(price => price > 0);
        var bought = Order(design)!.Lines.Select(line => line.Price).Where(price => price > 0);
        var price = bought.DefaultIfEmpty(onOffer.DefaultIfEmpty(Problem.Sites.Prices.Max()).Min()).Min();
        return steps => price > 0 && AlternativeSteps.OfABudget(design.Cost, price, steps) is { } budget
            ? new PurchaseQuestion(Problem with { Budget = budget })
            : null;
    }

    public override (string Words, int Number) Subject(SensorDesign design)
    {
        var bought = design.Instruments.Count(instrument => instrument is not null);
        var installed = Lists.Where(Problem.Layout.DeviceCount, Problem.IsInstalledAt).Length;
        var words = Wording.Count(bought, "instrument");
        return (installed > 0 ? Invariant($"{words} (beside {installed} installed)") : words, bought);
    }

    public override Money Amount(double cost) => new(cost);

    public override string? Warning(SensorDesign design)
    {
        var held = Problem.Instruments.Where(IsHeldBack).Select(instrument => Wording.Quote(instrument.Name)).ToList();
        return held.Count == 0
            ? null
            : $"The cap on precision holds back {Wording.List(held)}: at some sites, the answer counts on less than the instrument gives. "
                + "A purchase needs no cap, so leave out `noise` or `max-precision`.";
    }

    public override OrderForm? Order(SensorDesign design) => design.MeetsBound ? new OrderForm(Problem, design) : null;

    public override Sheet Data(SensorDesign design)
    {
        var sheet = base.Data(design);
        var rows = sheet.Rows.Zip(Problem.Layout.Firsts(), (row, sensor) => (object?[])[.. row, InstrumentOf(design, sensor)?.Name]);
        return sheet with { Headings = [.. sheet.Headings, "instrument"], Rows = rows };
    }

    public override Sheet? Chosen(SensorDesign design) => Order(design)?.Sheet("Site", "Instrument", NoiseHeading, "Price");

    /// <summary>An instrument is paid for once, at the first step.</summary>
    protected override double CostOf(SensorDesign design, int sensor) =>
        Problem.Prior.SensorStep(sensor) == 1 && InstrumentOf(design, sensor) is { } bought
            ? Problem.Sites.PriceOf(bought, Problem.Layout.DeviceOf(sensor))
            : 0;

    private Instrument? InstrumentOf(SensorDesign design, int sensor) =>
        design.Instruments.ElementAtOrDefault(Problem.Layout.DeviceOf(sensor));

    /// <summary>Whether a cap lets an instrument add something at a site where it fits, but not all that it could.</summary>
    private bool IsHeldBack(Instrument instrument)
    {
        var sites = instrument.Sites ?? Lists.Indices(Problem.Layout.DeviceCount);
        double Room(int sensor) => Problem.MaxPrecision(sensor) - Problem.InstalledPrecision(sensor);
        var sensors = sites.SelectMany(Problem.Layout.Devices.SensorsOf);
        return sensors.Select(Room).Any(room => room > 0 && room < instrument.Precision * (1 - Rounding));
    }
}
