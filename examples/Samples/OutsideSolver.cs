using System.Diagnostics;
using System.Globalization;
using Acuity.Formats;

namespace Acuity.Samples;

/// <summary>
/// Calls a program that reads an SDPA file and writes its solution as CSDP does: x on the first line, then lines of matrix, block,
/// row, column and value, where matrix 2 is the dual.
/// </summary>
internal sealed class OutsideSolver(string program) : ISdpBackend
{
    public string Name => Path.GetFileName(program);

    public double Tolerance => 1e-6;

    public bool UsesWarmStart => false;

    public SdpSolution Solve(SdpProblem problem, SdpRequest? request = null, CancellationToken cancellation = default)
    {
        var folder = Directory.CreateTempSubdirectory().FullName;
        try
        {
            using (var writer = File.CreateText(Path.Combine(folder, "problem.dat-s")))
            {
                SdpaFile.Write(problem, writer);
            }

            var start = new ProcessStartInfo(
                program, ["problem.dat-s", "solution"])
            { WorkingDirectory = folder, RedirectStandardOutput = true };
            using var process = Process.Start(start)!;
            using var stop = cancellation.Register(process.Kill);
            process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            var solution = Path.Combine(folder, "solution");
            var point = File.Exists(solution) ? Read(File.ReadAllLines(solution), problem) : new(0 * problem.Cost, []);
            return new SdpSolution(process.ExitCode == 0 ? SdpStatus.Optimal : SdpStatus.Stalled, point, default, Iterations: 1);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static double[] Numbers(string line) =>
        Array.ConvertAll(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), word => double.Parse(word, CultureInfo.InvariantCulture));

    private static SdpPoint Read(string[] lines, SdpProblem problem)
    {
        var dual = problem.Blocks.Select(block => Matrix<double>.Build.Dense(block.Size, block.Kind == BlockKind.Linear ? 1 : block.Size))
            .ToArray();
        foreach (var entry in lines.Skip(1).Select(Numbers).Where(entry => entry is [2, _, _, _, _]))
        {
            var block = dual[(int)entry[1] - 1];
            var row = (int)entry[2] - 1;
            var column = (int)entry[3] - 1;
            block[row, block.ColumnCount == 1 ? 0 : column] = entry[4];
            block[column, block.ColumnCount == 1 ? 0 : row] = entry[4];
        }

        return new SdpPoint(Vector<double>.Build.Dense(Numbers(lines[0])), dual);
    }
}
