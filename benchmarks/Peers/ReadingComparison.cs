using System.Text;
using System.Text.Json;

namespace Acuity.Benchmarks;

/// <summary>The tool and pandas, each as a fresh process, from a CSV file to a table. It needs GNU time for the peak memory.</summary>
/// <param name="tool">The tool's executable.</param>
internal sealed class ReadingComparison(string tool) : IDisposable
{
    private const int Repeats = 5;
    private const string Pivot = ".pivot(index='time', columns='site', values='value')";

    private static readonly DateTime Start = new(2020, 1, 1);

    private readonly string folder = Directory.CreateTempSubdirectory("acuity").FullName;

    private string File => Path.Combine(folder, "readings.csv");

    public void Dispose() => Directory.Delete(folder, recursive: true);

    /// <summary>Returns whether both found tables of the same shape.</summary>
    public bool Run()
    {
        Clock.Head("Table", "MB", "Acuity, s", "pandas, s", "Times as fast", "pandas without its start, s", "Acuity, MB", "pandas, MB");
        var agreed = true;
        foreach (var times in (int[])[1, 10])
        {
            WriteWide(new World(1000, seed: 7).Rows(5000 * times));
            agreed &= Compare(Invariant($"Wide, 1,000 × {5000 * times:N0}"), "");
            WriteLong(new World(200, seed: 7).Rows(17_520 * times));
            agreed &= Compare(Invariant($"Long, 200 × {17_520 * times:N0}"), Pivot);
        }

        return agreed;
    }

    private void WriteWide(Matrix<double> rows)
    {
        using var text = new StreamWriter(File, append: false, Encoding.ASCII);
        text.WriteLine(string.Join(',', Enumerable.Range(0, rows.ColumnCount).Select(station => Invariant($"st{station}"))));
        foreach (var row in rows.EnumerateRows())
        {
            text.WriteLine(string.Join(',', row.Select(value => Invariant($"{value:F3}"))));
        }
    }

    private void WriteLong(Matrix<double> rows)
    {
        using var text = new StreamWriter(File, append: false, Encoding.ASCII);
        text.WriteLine("time,site,value");
        foreach (var (hour, row) in rows.EnumerateRowsIndexed())
        {
            var time = Invariant($"{Start.AddHours(hour):yyyy-MM-dd HH:mm:ss}");
            foreach (var (station, value) in row.EnumerateIndexed())
            {
                text.WriteLine(Invariant($"{time},st{station},{value:F2}"));
            }
        }
    }

    /// <summary>The two take turns, so that a slow spell of the machine meets both. Each figure is a median.</summary>
    private bool Compare(string table, string reshape)
    {
        var python = Environment.GetEnvironmentVariable("PYTHON") ?? "python3";
        var script = "import pandas, sys, time; started = time.perf_counter(); "
            + $"table = pandas.read_csv(sys.argv[1]){reshape}.to_numpy(); print(*table.shape, time.perf_counter() - started)";
        List<Usage> ours = [];
        List<Usage> theirs = [];
        for (var repeat = 0; repeat < Repeats; repeat++)
        {
            ours.Add(Usage.Of([tool, "inspect", File, "--json"], folder));
            theirs.Add(Usage.Of([python, "-c", script, File], folder));
        }

        double Median(List<Usage> runs, Func<Usage, double> figure) => runs.Select(figure).Order().ElementAt(Repeats / 2);
        Clock.Row(
            table,
            $"{new FileInfo(File).Length / 1e6:N0}",
            $"{Median(ours, run => run.Seconds):F2}",
            $"{Median(theirs, run => run.Seconds):F2}",
            $"{Median(theirs, run => run.Seconds) / Median(ours, run => run.Seconds):F1}",
            $"{Median(theirs, run => double.Parse(run.Output.Split(' ')[^1], CultureInfo.InvariantCulture)):F2}",
            $"{Median(ours, run => run.Megabytes):N0}",
            $"{Median(theirs, run => run.Megabytes):N0}");

        using var answer = JsonDocument.Parse(ours[0].Output);
        var shape = Invariant($"{answer.RootElement.GetProperty("rows")} {answer.RootElement.GetProperty("stations").GetArrayLength()} ");
        return theirs[0].Output.StartsWith(shape, StringComparison.Ordinal);
    }
}
