namespace Acuity.Abstractions;

/// <summary>The verdict on a design problem.</summary>
public enum DesignStatus
{
    /// <summary>The bound is met, and the cost is within the tolerance of a proven lower bound.</summary>
    Optimal,

    /// <summary>The bound is met, but the cost is not proven least.</summary>
    Feasible,

    /// <summary>No precisions on offer meet the bound.</summary>
    Infeasible,

    /// <summary>No checked answer was found.</summary>
    Failed,
}

/// <summary>Precisions for every candidate sensor, with the evidence for them.</summary>
public sealed record SensorDesign
{
    /// <summary>The verdict.</summary>
    public required DesignStatus Status { get; init; }

    /// <summary>
    /// One over the noise variance of each sensor, in input order, with what is installed. Exactly 0 where unused, and only what
    /// is installed without a design.
    /// </summary>
    public required IReadOnlyList<double> Precisions { get; init; }

    /// <summary>The posterior over the bound, evaluated directly at <see cref="Precisions"/>. At most 1 when the bound is met.</summary>
    public required double Ratio { get; init; }

    /// <summary>Under a budget or a count: the multiple of the bound that is met, to which <see cref="Ratio"/> refers.</summary>
    public double? Scale { get; init; }

    /// <summary>Under a count: the multiple of the bound met with 1, 2, … new sites. All but the last are by greedy choice.</summary>
    public IReadOnlyList<double> ScaleByCount { get; init; } = [];

    /// <summary>For a purchase: the instrument to buy for each device, or null for none. Otherwise empty.</summary>
    public IReadOnlyList<Instrument?> Instruments { get; init; } = [];

    /// <summary>The form in which the problem was solved: "direct", "sdp" or "search"; empty where none was needed.</summary>
    public string Form { get; init; } = "";

    /// <summary>The sum of each added precision times its cost, or the price of a purchase.</summary>
    public double Cost { get; init; }

    /// <summary>No design that meets the bound costs less than this.</summary>
    public double LowerBound { get; init; }

    /// <summary>Why the bound is out of reach, when it is.</summary>
    public Infeasibility? Infeasibility { get; init; }

    /// <summary>In a user's terms, why the status is not <see cref="DesignStatus.Optimal"/>.</summary>
    public string? Reason { get; init; }

    /// <summary>The name of the back end.</summary>
    public string Backend { get; init; } = "";

    /// <summary>The back end's iterations, over all its solves.</summary>
    public int Iterations { get; init; }

    /// <summary>The time from the prior in memory to the checked design.</summary>
    public TimeSpan Elapsed { get; init; }

    /// <summary>What it was made for, where the planner made it or a file tells.</summary>
    internal Provenance? MadeFor { get; init; }

    /// <summary>For a design that was calibrated forwards: how the estimates that its promise is about are made.</summary>
    internal Adaptation? Adaptation { get; init; }

    /// <summary>Whether the work on it was stopped, and it is neither proven best nor proven impossible.</summary>
    internal bool IsCutShort { get; init; }

    /// <summary>Whether the precisions were checked to meet the bound.</summary>
    public bool MeetsBound => Status is DesignStatus.Optimal or DesignStatus.Feasible;

    /// <summary>The share of the cost by which it may exceed the least possible.</summary>
    public double Gap => Cost > 0 ? (Cost - LowerBound) / Cost : 0;

    /// <summary>The indices of the sensors with a precision above 0.</summary>
    public IReadOnlyList<int> UsedSensors => [.. Enumerable.Range(0, Precisions.Count).Where(sensor => Precisions[sensor] > 0)];
}
