using Acuity.Numerics;

namespace Acuity.Benchmarks;

/// <summary>One of the NumPy programs in Baselines, at its better of one thread and two. PYTHON names the interpreter.</summary>
/// <param name="name">Its file.</param>
internal sealed class Script(string name)
{
    public static string[] Interpreter => [Environment.GetEnvironmentVariable("PYTHON") ?? "python3", "-B"];

    /// <summary>The interpreter and the program.</summary>
    public string[] Command => [.. Interpreter, PathOf(name)];

    public static string PathOf(string baseline) => Path.Combine(AppContext.BaseDirectory, "Baselines", baseline);

    public static double[] Numbers(string line) =>
        Array.ConvertAll(line.Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture));

    /// <summary>The result, and the best time of several runs from the rows in memory.</summary>
    public (double Result, double Seconds) Run(Matrix<double> rows, params object[] task)
    {
        var best = RunAtEachThreadCount(rows, task).MinBy(numbers => numbers[1])!;
        return (best[0], best[1]);
    }

    /// <summary>The numbers that it prints, with one thread and with two.</summary>
    public double[][] RunAtEachThreadCount(Matrix<double> rows, params object[] task)
    {
        using var workspace = new Workspace();
        return [.. AtEachThreadCount([], workspace.Save(Dense.Of(rows)), task, workspace).Select(run => Numbers(run.Output))];
    }

    /// <summary>The seconds of a fresh process that reads a file and does the work once.</summary>
    public double AsAProcess(string path, Workspace workspace, params object[] task) =>
        AtEachThreadCount(["ONCE=1"], path, task, workspace).Min(run => run.Seconds);

    private IEnumerable<Usage> AtEachThreadCount(string[] variables, string path, object[] task, Workspace workspace) =>
        from threads in Enumerable.Range(1, 2)
        let words = task.Select(word => Invariant($"{word}"))
        select Usage.Of(["env", $"OPENBLAS_NUM_THREADS={threads}", .. variables, .. Command, path, .. words], workspace.Folder);
}
