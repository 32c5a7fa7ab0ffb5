using System.Collections.ObjectModel;

namespace Acuity.Abstractions;

/// <summary>
/// What a prior was made from. Each kind of source is a type of its own, and answers for itself through these members. Only the choice of
/// an error model and of a validator looks at that type. The base stands for covariances that were given as they are.
/// </summary>
internal record PriorSource
{
    public static PriorSource Covariances { get; } = new();

    /// <summary>The unit of every state and every reading, where a history or a survey gives one.</summary>
    public string? Unit { get; init; }

    /// <summary>What the file of a history calls each of its rows.</summary>
    public RowNames? RowNames { get; init; }

    /// <summary>The kernel that the prior rests on, or that its covariance was shrunk towards.</summary>
    public KernelUse? KernelUse { get; init; }

    /// <summary>How an ensemble is localised, if it is.</summary>
    public Localization? Localization { get; init; }

    /// <summary>The span of time that a verdict covers, as a sentence, where that is in doubt.</summary>
    public string? Scope { get; init; }

    /// <summary>What a claim about the true error takes for granted, as a clause, where that is not just the samples.</summary>
    public string? Assumption { get; init; }

    /// <summary>Whether named states and sensors answer to s1 and m1 too, by which files may know those of a linear model.</summary>
    public bool IsNumbered { get; init; }

    /// <summary>The schedule whose readings the prior's sensors are, if any.</summary>
    public virtual Schedule? Schedule => null;

    /// <summary>Whether a filter runs from step to step, so that its devices may have rates.</summary>
    public virtual bool TakesRates => false;

    /// <summary>What a state is called.</summary>
    public virtual string Noun => "state";

    /// <summary>Whether each state is a place or a station, at which the sensor of the same index stands.</summary>
    public virtual bool AreStatesPlaces => Places is not null;

    /// <summary>Whether the covariance is a sample's, which shrinkage applies to.</summary>
    public virtual bool CanBeShrunk => false;

    /// <summary>Where each state lies, if the covariance was made from that.</summary>
    public virtual Coordinates? Places => null;

    /// <summary>Those of the places that have readings of their own, in ascending order.</summary>
    public int[] Stations { get; init; } = [];

    /// <summary>The value at each of the first places, where those were surveyed.</summary>
    public IReadOnlyList<double>? Survey { get; init; }

    /// <summary>Each surveyed place that only repeats an earlier one, with that one. It is no station, but another name for it.</summary>
    public IReadOnlyDictionary<int, int> RepeatedSamples { get; init; } = ReadOnlyDictionary<int, int>.Empty;

    /// <summary>The catch in a verdict that nothing has tested, as a sentence.</summary>
    public virtual string? Caveat => null;

    /// <summary>What the figures rest on, where that is more than samples.</summary>
    public virtual string? Basis => KernelUse is { Weight: { } weight } use
        ? Invariant($"The covariance was shrunk towards a kernel, with a weight of {weight:G3}. {use}")
        : Localization?.Description;

    /// <summary>The numbers that tell this source from another with the same factors.</summary>
    public virtual IEnumerable<double[]> Fingerprint => Localization?.Fingerprint ?? [];

    /// <summary>Whether a place has a surveyed value that counts.</summary>
    public bool IsSurveyed(int place) => place < Survey?.Count && !RepeatedSamples.ContainsKey(place);

    /// <summary>The variogram of the stations, to draw beside the kernel's. Null where the covariance is not the kernel's.</summary>
    public virtual (double Distance, double Semivariance)[]? Variogram() => null;

    /// <summary>Refuses what a problem cannot ask of this source.</summary>
    public virtual void Check(DesignProblem problem)
    {
    }
}

/// <summary>The time and the label of each row of a history, as far as its file gives them.</summary>
internal sealed record RowNames(IReadOnlyList<DateTime>? Times, IReadOnlyList<string>? Labels)
{
    public static bool AreAscending(IReadOnlyList<DateTime> times) => times.Zip(times.Skip(1)).All(pair => pair.First <= pair.Second);
}

/// <summary>A kernel's part in a prior. It prints as a description of the kernel.</summary>
/// <param name="Kernel">The kernel.</param>
/// <param name="Places">The places that it was applied to.</param>
/// <param name="IsFitted">Whether it was fitted to the stations, and not given.</param>
/// <param name="Weight">w, where a history's covariance S became (1 − w)·S + w·K, with K from a kernel.</param>
internal sealed record KernelUse(Kernel Kernel, Coordinates Places, bool IsFitted, double? Weight)
{
    public override string ToString()
    {
        var stretch = Kernel.Stretch == 1 ? "" : Invariant($" A distance from north to south counts {Kernel.Stretch} times.");
        return Invariant($"The {(IsFitted ? "fitted" : "given")} kernel is {Kernel.Name}, with a variance of {Kernel.Variance:G4}, ")
            + Invariant($"a length of {Kernel.Length:G4}{Places.Unit} and a nugget of {Kernel.Nugget:G4}.{stretch}");
    }
}
