namespace Acuity.Reporting;

/// <summary>What report.html shows, and any further files of the report. A qualified verdict is a success with a catch.</summary>
internal sealed record Page(string Verdict, bool IsQualified, IReadOnlyList<Block> Blocks)
{
    /// <summary>Further files, by name, each with its text.</summary>
    public IReadOnlyList<(string Name, string Text)> Files { get; init; } = [];

    /// <summary>The page of any report that has none of its own.</summary>
    public static Page Of(Report report, IEnumerable<Figure> figures) => new(
        report.Verdict,
        report.IsQualified,
        [
            .. Paragraph.Each("subject", report.Subject),
            .. Paragraph.Each("", report.Notes),
            new WarningList(),
            .. report.Sheets.Take(1).Select(sheet => new TableBlock(sheet)),
            .. figures,
            .. report.Sheets.Skip(1).Select(sheet => new TableBlock(sheet)),
        ]);
}

internal sealed record Heading(string Text) : Block;

/// <summary>A paragraph, whose kind is its class in the style sheet.</summary>
internal sealed record Paragraph(string Kind, string Text) : Block
{
    /// <summary>A paragraph for each text that is there.</summary>
    public static IEnumerable<Block> Each(string kind, params IEnumerable<string?> texts) =>
        texts.Where(text => !string.IsNullOrEmpty(text)).Select(text => new Paragraph(kind, text!));
}

/// <summary>Every warning of the run. Drawing may add one, so they are taken only when the page is written.</summary>
internal sealed record WarningList : Block;

/// <summary>A table under its title. A long one is folded away.</summary>
internal sealed record TableBlock(Sheet Sheet) : Block
{
    /// <summary>The most rows that are shown.</summary>
    public int MostRows { get; init; } = 1000;

    /// <summary>Where the rows after those can be found.</summary>
    public string Rest { get; init; } = "The report's CSV file has them.";

    /// <summary>With more rows than this, it is folded away.</summary>
    public int MostRowsOpen { get; init; } = 40;
}

/// <summary>Two columns, which stand under each other on a phone.</summary>
internal sealed record SideBySide(IReadOnlyList<Block> Left, IReadOnlyList<Block> Right) : Block
{
    public override IEnumerable<Figure> Figures => Left.Concat(Right).SelectMany(block => block.Figures);
}

/// <summary>A figure beside a table, in which choosing a row shows that row's panel. One row is chosen at first.</summary>
internal sealed record Chooser(Figure Above, Sheet Sheet, IReadOnlyList<Block[]> Panels, int Chosen) : Block
{
    public override IEnumerable<Figure> Figures => Panels.SelectMany(panel => panel).SelectMany(block => block.Figures).Prepend(Above);
}
