namespace Acuity.Design;

/// <summary>What the windows of a <see cref="TwinExperiment"/> say of its filter.</summary>
public sealed class TwinSummary
{
    // Errors are autocorrelated, so at least this many windows count as one independent error.
    private const double WindowsPerError = 10;

    /// <summary>Sums up some windows.</summary>
    /// <param name="loop">The loop that was driven.</param>
    /// <param name="cycles">Windows that <see cref="TwinExperiment.Run"/> gave for it: all of them, or those after its spin-up.</param>
    public TwinSummary(SensingLoop loop, IReadOnlyList<CycleReport> cycles)
    {
        var scenario = Require.NotNull(loop).Scenario;
        StateErrors[] all = [.. Require.NotNull(cycles).Select(cycle => cycle.States).OfType<StateErrors>()];
        Require.That(all.Length > 0 && all.Length == cycles.Count, nameof(cycles), $"must be one or more windows of a twin experiment");
        var states = all[0].Errors.Length;
        Names = scenario.Model.Dynamics.Names ?? Lists.Of(states, state => Invariant($"s{state + 1}"));
        Errors = Lists.Of(states, state => Math.Sqrt(all.Average(cycle => cycle.Errors[state] * cycle.Errors[state])));
        Spreads = Lists.Of(states, state => Math.Sqrt(all.Average(cycle => cycle.Variances[state])));
        MeanNees = all.Average(cycle => cycle.Nees);

        var degrees = Lists.Of(states, state => IndependentErrors(Array.ConvertAll(all, cycle => cycle.Errors[state])));
        double Excess(int state) => Spreads[state] > 0 ? Math.Pow(Errors[state] / Spreads[state], 2) : 0;
        var flagged = Lists.Where(states, state => Overconfidence.IsShownBy(Excess(state), degrees[state], states));
        if (flagged.Length > 0 || Overconfidence.IsShownBy(MeanNees, degrees.Sum()))
        {
            var worst = Lists.Indices(states).MaxBy(Excess);
            Warning = Invariant($"The filter is overconfident. Its NEES averages {MeanNees:G3}, where a sound filter's is 1. ")
                + Invariant($"For {Names[worst]} it claims an error of {Spreads[worst]:G3}, and the true one is {Errors[worst]:G3}. ")
                + Overconfidence.Advice(scenario.Filter);
        }
    }

    /// <summary>The root mean square of each state's true error.</summary>
    public IReadOnlyList<double> Errors { get; }

    /// <summary>What the filter takes each of those to be.</summary>
    public IReadOnlyList<double> Spreads { get; }

    /// <summary>The mean of <see cref="CycleReport.Nees"/>.</summary>
    public double MeanNees { get; }

    /// <summary>If that, or one state's error, is too high for chance: a warning that names the setting to change. Else null.</summary>
    public string? Warning { get; }

    internal IReadOnlyList<string> Names { get; }

    /// <summary>The effective sample size of a state's squared errors, from their lag-1 autocorrelation. It is 1 for a constant.</summary>
    private static double IndependentErrors(double[] errors)
    {
        var squares = Vectors.SquaredNorm(errors);
        var correlation = squares > 0 ? Vectors.Dot(errors.AsSpan(1), errors.AsSpan(..^1)) / squares : 0;
        var windowsPerError = (1 + (correlation * correlation)) / (1 - (correlation * correlation));
        return Math.Max(1, errors.Length / Math.Max(WindowsPerError, windowsPerError));
    }
}
