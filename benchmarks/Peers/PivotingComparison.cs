namespace Acuity.Benchmarks;

/// <summary>The best few sensors from Python, beside pivoted QR on the leading modes, on rows that neither has seen.</summary>
internal static class PivotingComparison
{
    public static void Run(IEnumerable<string> files)
    {
        Clock.Head("Readings", "K", "RMS error", "QR's over ours", "With our estimate", "Acuity, ms", "QR, ms");
        Rows("synthetic, 1,000 stations", new World(1000, seed: 1).Rows(5000));
        foreach (var file in files)
        {
            Rows(Path.GetFileName(Path.GetDirectoryName(file))!, ChoiceComparison.CompleteRows(file));
        }
    }

    private static void Rows(string name, Matrix<double> rows)
    {
        foreach (var count in ((int[])[5, 10, 20]).Where(count => count < rows.ColumnCount))
        {
            var runs = new Script("pivoted_qr.py").RunAtEachThreadCount(rows, ChoiceComparison.NoiseShare, count);
            var error = runs[0][0];
            Clock.Row(
                name,
                $"{count}",
                $"{error:G3}",
                $"{runs[0][1] / error:F2}",
                $"{runs[0][2] / error:F2}",
                Clock.Milliseconds(runs.Min(run => run[3])),
                Clock.Milliseconds(runs.Min(run => run[4])));
        }
    }
}
