using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Acuity.Numerics;

namespace Acuity.Benchmarks;

/// <summary>The tool as a fresh process, from a .npy file to its JSON. It needs GNU time for the peak memory.</summary>
/// <param name="tool">The tool's executable.</param>
internal sealed class ProcessTrial(string tool) : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("acuity").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    public void Run(Script script)
    {
        Clock.Head("Work", "Status", "Its own seconds", "The script's", "Process, s", "Peak, GB");
        foreach (var (stations, count, isMean, limit) in VarianceComparison.Cases.Append((500, 3000, false, 0.3)).Order())
        {
            var rows = new World(stations, seed: 1).Rows(count);
            var seconds = script.Run(rows, isMean ? "mean" : "variance", limit).Seconds;
            Save(Dense.Of(rows));
            Design(
                $"{stations:N0} × {count:N0}", $"\"{(isMean ? "meanVariance" : "variance")}\": {limit}", "\"maxPrecision\": 25", seconds);
        }

        Save(Dense.Of(new World(5000, seed: 1).Rows(10_000)));
        Design("5,000 × 10,000", "\"variance\": 0.3", "\"maxPrecision\": 25");

        SaveField(100_000);
        Design("100,000 × 100", "\"variance\": 0.5", "\"maxPrecision\": 25");
        Design("The same with a noise floor of 0.05", "\"variance\": 0.5", "\"maxPrecision\": 25, \"noiseFloor\": 0.05");

        var eleventh = SaveField(1_000_000);
        foreach (var bound in (
            string[])["\"variance\": 0.5", "\"meanVariance\": 0.3", $"\"covariance\": {eleventh:G6}", "\"fractionOfPrior\": 0.9"])
        {
            Design("1,000,000 × 100", bound, "");
        }
    }

    /// <summary>Saves the members of a smooth field, and gives the eleventh eigenvalue of their covariance.</summary>
    private double SaveField(int points)
    {
        var factor = Dense.Of(Workloads.SmoothField(points).StateFactor);
        Save(factor.Transpose().Scale(Math.Sqrt(factor.Columns - 1)));
        return SymmetricEigen.Decompose(Product.Gram(factor)).Values[^11];
    }

    private void Save(Dense rows)
    {
        const int HeaderBytes = 118;
        using var file = File.Create(Path.Combine(folder, "rows.npy"));
        var header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows.Rows}, {rows.Columns}), }}".PadRight(
            HeaderBytes - 1) + "\n";
        file.Write([0x93, .. "NUMPY"u8, 1, 0, HeaderBytes, 0, .. Encoding.ASCII.GetBytes(header)]);
        for (var row = 0; row < rows.Rows; row++)
        {
            file.Write(MemoryMarshal.AsBytes(rows.RowRange(row, 1).Transpose().Values));
        }
    }

    private void Design(string work, string bound, string sensors, double? theirs = null)
    {
        var problem = Path.Combine(folder, "problem.json");
        File.WriteAllText(
            problem,
            $"{{\"prior\": {{\"kind\": \"readings\", \"file\": \"rows.npy\"}}, \"bound\": {{{bound}}}, \"sensors\": {{{sensors}}}}}");
        var usage = Usage.Of([tool, "design", problem, "--json"], folder);
        using var answer = JsonDocument.Parse(usage.Output);
        Clock.Row(
            $"{work}, {bound.Replace("\"", "", StringComparison.Ordinal)}",
            answer.RootElement.GetProperty("status").GetString()!,
            $"{answer.RootElement.GetProperty("seconds").GetDouble():G2}",
            $"{theirs:G2}",
            $"{usage.Seconds:F2}",
            $"{usage.Megabytes / 1000:F2}");
    }
}
