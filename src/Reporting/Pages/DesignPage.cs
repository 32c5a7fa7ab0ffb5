namespace Acuity.Reporting;

/// <summary>The page that a buyer decides from. What only an engineer wants comes last.</summary>
internal sealed class DesignPage(Report report, ReportData data, Coordinates? gridCells)
{
    public const string OrderFile = "order.csv";
    public const string AlternativesFile = "alternatives.csv";
    public const string SitesFile = "sites.geojson";
    public const string ScheduleFile = "schedule.csv";

    // An order is what the reader came for, so only one that would bury the rest of the page is folded away.
    private const int LongestOpenOrder = 120;

    // The orders of all alternatives together must leave the page small.
    private const int MostRowsOfAnAlternative = 300;

    private readonly Answer answer = data.Answer;
    private readonly ReportText text = new(data);
    private readonly SiteText sites = new(data);
    private readonly ErrorFigures errorFigures = new(data.Answer.Question, gridCells);

    public Page Build()
    {
        if (data.Alternatives is not { } alternatives)
        {
            return Page.Of(report with { Notes = [.. report.Notes, .. Worded(text.Requirement())] }, DesignFigures.Details(answer));
        }

        var words = new AlternativesText(answer, alternatives);
        var errors = alternatives.All.Select(each => new TargetErrors(each)).ToList();
        Block[] blocks =
        [
            .. Opening(errors.Single(each => each.Of.IsAnswer)),
            .. WhenToRead(),
            .. TrackRecord(),
            .. PriceAgainstAccuracy(alternatives, words, errors),
            .. ThroughTime(),
            .. EachSite(),
            .. Details(),
        ];
        var verdict = report.Reword(answer.ToString());
        return new Page(verdict, answer.Text.IsQualified, blocks) { Files = [.. Files(words)] };
    }

    private IEnumerable<string> Worded(params string?[] texts) => texts.OfType<string>().Select(report.Reword);

    private IEnumerable<Block> Opening(TargetErrors errors) =>
    [
        .. Paragraph.Each("subject", report.Subject),
        .. Paragraph.Each("", text.Requirement()),
        .. Paragraph.Each("warning", Worded(text.Untested())),
        new SideBySide([.. Order(errors.Of.Design)], [.. errorFigures.Of(errors, errors.Largest)]),
        new WarningList(),
    ];

    private IEnumerable<Block> Order(SensorDesign design)
    {
        if (answer.Question.NewSites(design).Length == 0)
        {
            return Paragraph.Each("lead", "Nothing needs to be added.");
        }

        var order = new TableBlock(answer.Question.Chosen(design)!) { MostRowsOpen = LongestOpenOrder };
        return [order, .. Paragraph.Each("", text.Tally(design))];
    }

    private IEnumerable<Block> WhenToRead()
    {
        if (data.ScheduleComparison is not { } comparison)
        {
            return [];
        }

        Block[] table = comparison.Sheet() is { } sheet ? [new TableBlock(sheet)] : [];
        var figure = new ScheduleFigure(comparison).Figure();
        return [new Heading("When to read"), figure, .. Paragraph.Each("lead", comparison.Finding()), .. table];
    }

    private IEnumerable<Block> TrackRecord()
    {
        if (answer.Validation is not { Record.Count: > 0 })
        {
            return [];
        }

        var record = new RecordText(answer);
        return
        [
            new Heading("Would it have held before?"),
            AnalysisFigures.Record(answer.Question.Problem, record, text.Periods),
            new Paragraph("", record.Method()),
            new TableBlock(record.Sheet()) { MostRowsOpen = 0 },
        ];
    }

    private IEnumerable<Block> PriceAgainstAccuracy(Alternatives alternatives, AlternativesText words, List<TargetErrors> errors)
    {
        // One scale for all lets a reader compare them.
        var largest = errors.Max(each => each.Largest);
        var panels = errors.ConvertAll(each => Panel(words.Title(each.Of), each, largest));
        var curve = AnalysisFigures.Curve(answer.Question.Problem, alternatives, words);
        return
        [
            new Heading("What would more money buy, and less lose?"),
            new Paragraph("lead", words.Trade()),
            .. Paragraph.Each("warning", words.BetterBuy()),
            .. Paragraph.Each("", Worded(words.Reliability())),
            new Chooser(curve, words.Sheet(), panels, errors.FindIndex(each => each.Of.IsAnswer)),
        ];
    }

    private Block[] Panel(string title, TargetErrors errors, double largest)
    {
        static Block Shortened(Block block) => block is TableBlock order
            ? order with { MostRows = MostRowsOfAnAlternative, Rest = "Ask for this design to get them." }
            : block;
        var withoutFiles = errorFigures.Of(errors, largest).Select(figure => figure with { Name = null });
        return [new Paragraph("lead", title), new SideBySide([.. Order(errors.Of.Design).Select(Shortened)], [.. withoutFiles])];
    }

    private IEnumerable<Block> ThroughTime()
    {
        if (answer.Decision.ThroughTime is not { } time)
        {
            yield break;
        }

        yield return new Heading("The error through time");
        if (time.Periods.Count > 0)
        {
            yield return AnalysisFigures.Periods(answer.Question.Problem, time, text);
        }

        yield return new Paragraph("", text.HowThePeriodsWereMeasured());
        if (text.Periods.Warning() is { } warning && !answer.Warnings.Contains(warning))
        {
            yield return new Paragraph("warning", report.Reword(warning));
        }

        if (time.Periods.Count > 0)
        {
            yield return new TableBlock(text.PeriodSheet()) { MostRowsOpen = 0 };
        }
    }

    private IEnumerable<Block> EachSite()
    {
        if (answer.Question.NewSites(answer.Design).Length == 0)
        {
            yield break;
        }

        yield return new Heading("If a site cannot be had");
        yield return new Paragraph("", sites.Explain());
        if (data.Sites.Count > 0)
        {
            yield return new TableBlock(sites.Sheet()) { Rest = "Those sites would be missed less." };
        }
    }

    private IEnumerable<Block> Details() =>
    [
        new Heading("For the engineer"),
        .. Paragraph.Each("", report.Notes),
        .. DesignFigures.Details(answer),
        .. answer.Text.Workings().Select(sheet => new TableBlock(sheet)),
    ];

    private IEnumerable<(string Name, string Text)> Files(AlternativesText words)
    {
        yield return (AlternativesFile, CsvText.Of(words.Data()));
        if (answer.Question.Order(answer.Design) is { } order)
        {
            yield return (OrderFile, CsvText.Of(order.Sheet("site", "instrument", "noiseStd", "price")));
        }

        if (data.ScheduleComparison is { } comparison)
        {
            yield return (ScheduleFile, CsvText.Of(comparison.Data()));
        }

        if (sites.GeoJson() is { } features)
        {
            yield return (SitesFile, JsonText.ToText(features));
        }
    }
}
