using System.Text.Json.Nodes;

namespace Acuity.Reporting;

/// <summary>What a command found, for the terminal, for JSON and for a folder of files, whose names start with the report's.</summary>
internal sealed record Report(string Name, ExitCode Status, string Verdict, JsonObject Json)
{
    /// <summary>The problem's own description.</summary>
    public string? Subject { get; init; }

    /// <summary>Whether the verdict is a success that comes with a catch.</summary>
    public bool IsQualified { get; init; }

    /// <summary>Paragraphs under the verdict.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Tables for people.</summary>
    public IReadOnlyList<Sheet> Sheets { get; init; } = [];

    /// <summary>The table for the CSV file.</summary>
    public Sheet? Data { get; init; }

    /// <summary>The place of each device, where <see cref="Data"/> has one row a sensor and does not give their places.</summary>
    public Coordinates? Places { get; init; }

    /// <summary>The time of each row of <see cref="Data"/>, where it has times.</summary>
    public IReadOnlyList<DateTime>? Times { get; init; }

    /// <summary>The histories that were read.</summary>
    public IReadOnlyList<Table> Histories { get; init; } = [];

    /// <summary>The seed, where the command has one.</summary>
    public int? Seed { get; init; }

    /// <summary>Makes report.html from this report, once it is reworded. That may take long, so it is called only for a folder.</summary>
    public Func<Report, SolveContext, Page> Page { get; init; } = (report, _) => Reporting.Page.Of(report, []);

    /// <summary>How any further text is to be reworded.</summary>
    public Func<string, string> Reword { get; private init; } = text => text;

    /// <summary>The verdict and the notes name settings in the library's words. Each caller has its own way to write them.</summary>
    public Report Reworded(Func<string, string> reword) =>
        this with { Verdict = reword(Verdict), Notes = [.. Notes.Select(reword)], Reword = reword };
}
