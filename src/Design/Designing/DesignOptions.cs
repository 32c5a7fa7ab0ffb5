namespace Acuity.Design;

/// <summary>Settings of the <see cref="Designer"/>.</summary>
public sealed class DesignOptions : ICheckedOptions
{
    private const double TimesTheBackEnds = 10;
    private const double LeastTolerance = 1e-10;
    private const double MostTolerance = 0.5;

    /// <summary>The formulation. Default: <see cref="LmiForm.Reduced"/>.</summary>
    public LmiForm Form { get; set; }

    /// <summary>
    /// The share of the cost by which an optimal design may exceed its lower bound, from 1e-10 to 0.5.
    /// Default: ten times the back end's tolerance, within that range.
    /// </summary>
    public double? Tolerance { get; set; }

    /// <summary>Whether a design starts from the points before it in a sweep, or from its problem's warm start. Default: true.</summary>
    public bool WarmStarts { get; set; } = true;

    /// <summary>The time after which a design ends with the best checked precisions so far, and their gap. Default: none.</summary>
    public TimeSpan? TimeLimit { get; set; }

    /// <summary>Whether cancellation acts like the time limit, and does not throw. Default: false.</summary>
    public bool KeepsBestWhenCancelled { get; set; }

    /// <summary>Told of the cost and its lower bound after each round of a long design. Default: nobody.</summary>
    public IProgress<DesignProgress>? Progress { get; set; }

    /// <summary>The time for which a design must have run before its progress is worked out and told. Default: 0.</summary>
    public TimeSpan ProgressDelay { get; set; }

    /// <summary>Told of each design, at the level Debug. Default: the container's, under dependency injection; otherwise none.</summary>
    public Microsoft.Extensions.Logging.ILogger? Logger { get; set; }

    internal double ToleranceFor(ISdpBackend backend) =>
        Tolerance ?? Math.Clamp(TimesTheBackEnds * backend.Tolerance, LeastTolerance, MostTolerance);

    internal DesignOptions Copy() => (DesignOptions)MemberwiseClone();

    void ICheckedOptions.Check()
    {
        Require.That(Enum.IsDefined(Form), nameof(Form), $"is not a known form");
        Require.Between(Tolerance ?? MostTolerance, LeastTolerance, MostTolerance, nameof(Tolerance));
        Require.Positive(TimeLimit?.TotalSeconds ?? 1, nameof(TimeLimit));
    }
}
