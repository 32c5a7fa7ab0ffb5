namespace Acuity.Pruning.Exact;

/// <summary>Settings of <see cref="ExactPruning"/>.</summary>
public sealed class ExactOptions : ICheckedOptions
{
    /// <summary>The time after which the proof is given up. The search that comes first always runs to its end. Default: 20 s.</summary>
    public TimeSpan TimeLimit { get; set; } = TimeSpan.FromSeconds(20);

    void ICheckedOptions.Check() => Require.Positive(TimeLimit.TotalSeconds, nameof(TimeLimit));
}
