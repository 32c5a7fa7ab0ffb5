namespace Acuity.Abstractions;

/// <summary>What a design was made for, with the weight by which each scenario's covariance was shrunk.</summary>
internal sealed record Provenance(IReadOnlyList<double> Shrinkage)
{
    /// <summary>The <see cref="Setting"/> of a standing network, which has one sensor for each device.</summary>
    public const string Standing = "standing";

    /// <summary>The <see cref="Setting"/> of a schedule.</summary>
    public const string Scheduled = "schedule";

    /// <summary>The problem's fingerprint. Null for a design from a file that records none, nor a noise floor.</summary>
    public Fingerprint? Fingerprint { get; init; }

    public NoiseFloor? NoiseFloor { get; init; }

    /// <summary>The setting that asked for its error model; null for one update.</summary>
    public string? Setting { get; init; }

    /// <summary>The rate of each sensor, as in <see cref="DesignProblem.Every"/>. It may be empty where none has one.</summary>
    public IReadOnlyList<int> Rates { get; init; } = [];

    /// <summary>Whether its prior rested on a kernel, or was shrunk towards one.</summary>
    public bool HasKernel { get; init; }
}

/// <summary>Tells one problem from another without holding it.</summary>
/// <param name="Question">A hash of the numbers that the user gave: the bound, the targets, the costs, the caps and the rules.</param>
/// <param name="Priors">One number for each scenario, which moves with any entry of its covariance.</param>
internal sealed record Fingerprint(string Question, IReadOnlyList<double> Priors);
