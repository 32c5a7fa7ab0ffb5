namespace Acuity.Cli;

/// <summary>The worker's answers. All that a caller shows is worded here, with each setting written as its keyword.</summary>
internal static class Reply
{
    public static Message Of(Report report, IReadOnlyList<string> warnings, string handle)
    {
        var worded = report.Reworded(Keywords.InPlaceOfSettings);
        using var html = new StringWriter();
        HtmlReport.WriteSummary(html, worded, warnings.Select(Keywords.InPlaceOfSettings));
        List<double> numbers = [];
        var reply = new JsonObject
        {
            ["report"] = handle,
            ["succeeded"] = report.Status == ExitCode.Success,
            ["verdict"] = worded.Verdict,
            ["notes"] = JsonText.Array(worded.Notes, note => note),
            ["warnings"] = Worded(warnings),
            ["html"] = html.ToString(),
            ["json"] = report.Json,
            ["table"] = Table(FieldOutput.Located(report.Data!, report.Places), numbers),
            ["times"] = report.Times is null ? null : JsonText.Array(report.Times, time => Invariant($"{time:yyyy-MM-ddTHH:mm:ss.ffffff}")),
        };
        return new Message(reply, numbers);
    }

    public static Message Of(Failure failure, IReadOnlyList<string> warnings) => new(new JsonObject
    {
        ["failure"] = Keywords.InPlaceOfSettings(failure.Message),
        ["isBadInput"] = failure.Status == ExitCode.BadInput,
        ["warnings"] = Worded(warnings),
    });

    public static JsonNode Worded(IEnumerable<string> warnings) =>
        JsonText.Array(warnings, warning => Keywords.InPlaceOfSettings(warning));

    /// <summary>Every cell goes among the numbers, row after row, with NaN for a blank. A text goes there as its place in a list.</summary>
    private static JsonObject Table(Sheet sheet, List<double> numbers)
    {
        List<string> texts = [];
        var kinds = new string?[sheet.Headings.Length];
        if (sheet.Rows.TryGetNonEnumeratedCount(out var count))
        {
            numbers.Capacity = count * kinds.Length;
        }

        foreach (var row in sheet.Rows)
        {
            for (var column = 0; column < kinds.Length; column++)
            {
                var cell = row[column];
                kinds[column] ??= cell switch { null => null, string => "text", int => "whole", _ => "number" };
                numbers.Add(cell switch { null => double.NaN, string => texts.Count, int whole => whole, _ => (double)cell });
                if (cell is string text)
                {
                    texts.Add(text);
                }
            }
        }

        return new JsonObject
        {
            ["headings"] = JsonText.Array(sheet.Headings, heading => heading),
            ["kinds"] = JsonText.Array(kinds, kind => kind),
            ["texts"] = JsonText.Array(texts, text => text),
        };
    }
}
