using Acuity.Filters;

namespace Acuity.Formats;

/// <summary>A problem read from files, with what else they tell.</summary>
public sealed record ProblemFile
{
    internal ProblemFile(DesignProblem problem, LoadedPrior source, IReadOnlyList<string> warnings)
    {
        Problem = problem;
        Validator = source.Validator;
        Scenario = source.Scenario;
        Seed = source.Seed;
        History = source.History;
        Warnings = warnings;
    }

    /// <summary>The prior, the bound, the costs and the caps.</summary>
    public DesignProblem Problem { get; internal init; }

    /// <summary>Tests designs on the samples or the model behind the prior.</summary>
    public Validator Validator { get; }

    /// <summary>The model and the filter, for a <c>model</c> prior.</summary>
    public Scenario? Scenario { get; }

    /// <summary>The table behind a <c>readings</c> prior.</summary>
    public Table? History { get; }

    /// <summary>The filter's seed.</summary>
    public int Seed { get; }

    /// <summary>The file's own description.</summary>
    public string? Description { get; internal init; }

    /// <summary>What a user should know about the tables, each naming its file.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Every file that was read.</summary>
    internal IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>Reads a problem file, and the tables that it names.</summary>
    /// <exception cref="InputException">A file is missing or malformed.</exception>
    public static ProblemFile Load(string path, TableOptions? options = null) =>
        InputFile.Read(path, stream => ProblemReader.Read(stream, path, options ?? new()));

    /// <summary>The problem of estimating every station of a history to one standard deviation.</summary>
    /// <exception cref="InputException">The file is missing or malformed.</exception>
    public static ProblemFile FromReadings(
        string path, double deviation, double maxPrecision = double.PositiveInfinity, TableOptions? options = null)
    {
        var table = TableFile.Read(path, TableKind.Readings, options);
        Require.That(table.Values.RowCount >= 2, path, $"has one row of readings, but a covariance needs at least 2, one a time");
        try
        {
            var source = PriorReader.Readings(table, options ?? new());
            var problem = new DesignProblem(source.Prior, Bound.Variance(deviation * Require.Positive(deviation, "deviation")))
            {
                MaxPrecisions = [maxPrecision],
            };
            problem.Check();
            return new ProblemFile(problem, source, table.Warnings) { Files = [path] };
        }
        catch (InputException fault)
        {
            throw new InputException($"{path}, {fault.Place}", fault.Cause);
        }
    }
}
