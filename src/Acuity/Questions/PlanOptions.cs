namespace Acuity;

/// <summary>The ways to meet a bound with fewer sensors, at a higher cost.</summary>
public enum PruningMethod
{
    /// <summary>No pruning: the cheapest precisions, on however many sensors.</summary>
    None,

    /// <summary>The paper's rule: drop the sensor of least precision and design again. It cannot obey a spacing or a group.</summary>
    Smallest,

    /// <summary>A search for the fewest sensors.</summary>
    Search,

    /// <summary>That search, and then a proof, which gets 20 s where there is no time limit.</summary>
    Exact,
}

/// <summary>What is asked of the <see cref="Planner"/>, beside the problem itself.</summary>
public sealed record PlanOptions
{
    /// <summary>How to use fewer sensors. Default: <see cref="PruningMethod.None"/>.</summary>
    public PruningMethod Prune { get; init; }

    /// <summary>The sensors that pruning must keep, and how far it may raise the cost. Default: no constraints.</summary>
    public PruningOptions? Pruning { get; init; }

    /// <summary>Whether to tell the true error, with the choice of sensors as part of the test. Default: false.</summary>
    public bool Validate { get; init; }

    /// <summary>Whether to tighten the bound until the true error is likely to meet it. This validates too. Default: false.</summary>
    public bool Calibrate { get; init; }

    /// <summary>The chance that calibration asks for, from 0.5 to 0.999. Default: 0.9.</summary>
    public double Confidence { get; init => field = Require.Between(value, 0.5, Limits.MostConfidence, "confidence"); } = 0.9;

    /// <summary>
    /// For a history with times: how far ahead the true error is told or promised. Default: that of the problem file, or else a year,
    /// or an eighth of the history if that is less.
    /// </summary>
    public Horizon? Horizon { get; init; }

    /// <summary>
    /// What to validate on. Default: the rows or members that the prior was estimated from, or else a problem file's model. A model
    /// that was made in code needs <see cref="Validator.ForModel"/>.
    /// </summary>
    public Validator? Validator { get; init; }

    /// <summary>Seeds a search and a validation. Default: 0.</summary>
    public int Seed { get; init; }

    /// <summary>The time after which the whole request ends with the best checked answer so far. Default: none.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Told how the work is going, a line at a time, on the working thread. Default: nobody.</summary>
    public IProgress<string>? Progress { get; init; }

    internal void Check()
    {
        Require.That(Enum.IsDefined(Prune), nameof(Prune), $"is not a known method");
        Require.That(Prune != PruningMethod.None || Pruning is null, nameof(Pruning), $"holds constraints on pruning, so it needs Prune");
        Require.Positive(TimeLimit?.TotalSeconds ?? 1, nameof(TimeLimit));
    }
}
