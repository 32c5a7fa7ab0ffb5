namespace Acuity.Abstractions;

/// <summary>
/// What is known before any reading: states x = A z and noise-free measurements y = B z, with z ~ N(0, I).
/// The factors are held, not copied: leave them unchanged afterwards.
/// </summary>
public sealed record JointPrior
{
    /// <summary>Creates a prior from its two factors.</summary>
    /// <param name="stateFactor">A: one row a state, at the window's last step.</param>
    /// <param name="measurementFactor">B: one row a candidate sensor, step by step, with as many columns as A.</param>
    /// <param name="steps">The number of steps that the rows of B cover.</param>
    public JointPrior(Matrix<double> stateFactor, Matrix<double> measurementFactor, int steps = 1)
    {
        StateFactor = Require.Finite(stateFactor, "states");
        MeasurementFactor = ReferenceEquals(stateFactor, measurementFactor)
            ? stateFactor
            : Require.Finite(measurementFactor, "measurements");
        Steps = Require.Between(steps, 1, Limits.Steps, "steps");
        Require.That(StateCount > 0 && stateFactor.ColumnCount > 0, "states", $"is empty");
        Require.That(SensorCount > 0, "measurements", $"is empty");
        Require.Size(measurementFactor.ColumnCount, stateFactor.ColumnCount, "measurements", "factor columns");
        Require.That(SensorCount % steps == 0, "steps", $"{SensorCount} measurements cannot be split evenly into {steps} steps");
    }

    /// <summary>A, so that the states' covariance is A Aᵀ.</summary>
    public Matrix<double> StateFactor { get; }

    /// <summary>B, so that the measurements' covariance is B Bᵀ and the cross covariance is A Bᵀ.</summary>
    public Matrix<double> MeasurementFactor { get; }

    /// <summary>The number of steps in the window.</summary>
    public int Steps { get; }

    /// <summary>The number of states.</summary>
    public int StateCount => StateFactor.RowCount;

    /// <summary>The number of candidate sensors. A device counts once for each step.</summary>
    public int SensorCount => MeasurementFactor.RowCount;

    /// <summary>The number of sensors at one step. Each is a device, unless a problem makes it a channel of one.</summary>
    public int DeviceCount => SensorCount / Steps;

    /// <summary>The number of random members or rows behind this prior, or null where it is exact.</summary>
    public int? SampleCount { get; init; }

    /// <summary>
    /// The weight that shrinkage gives to the diagonal. Above 0, the factors hold only the rest of each variance, while the
    /// designer, the posterior and the analysis add the diagonal.
    /// </summary>
    public double Shrinkage { get; internal init; }

    /// <summary>The kernel that this prior rests on, or that its covariance was shrunk towards; otherwise null.</summary>
    public Kernel? Kernel => Source.KernelUse?.Kernel;

    /// <summary>The diagonal that the factors leave out, from shrinkage or from a field of very many places.</summary>
    internal OwnVariances? OwnVariances { get; init; }

    internal FactorHints Hints { get; init; } = new();

    /// <summary>What the prior was made from.</summary>
    internal PriorSource Source { get; init; } = PriorSource.Covariances;

    internal bool IsShrunk => Shrinkage > 0 || Source.KernelUse?.Weight is not null;

    /// <summary>The states of which nothing is known, such as stations with no readings. A mean bound leaves them out.</summary>
    public IReadOnlyList<int> UnknownStates { get; init; } = [];

    /// <summary>The expected value of each state, where it is known. A design needs none; an estimate does.</summary>
    public IReadOnlyList<double>? StateMeans { get; init; }

    /// <summary>The expected reading of each sensor, where it is known.</summary>
    public IReadOnlyList<double>? MeasurementMeans { get; init; }

    /// <summary>A name for each state. Default: none, and states are called s1, s2 and so on.</summary>
    public IReadOnlyList<string>? StateNames
    {
        get;
        init
        {
            Require.Size(value?.Count ?? StateCount, StateCount, "states", "names");
            field = value;
        }
    }

    /// <summary>A name for each sensor, or for each device. Default: none, and sensors are called m1, m2 and so on.</summary>
    public IReadOnlyList<string>? SensorNames
    {
        get;
        init
        {
            Require.Size(value is null || value.Count == DeviceCount ? SensorCount : value.Count, SensorCount, "measurements", "names");
            field = value;
        }
    }

    /// <summary>The name of a state, by its index from 0.</summary>
    public string StateName(int state) => StateNames?[state] ?? Invariant($"s{state + 1}");

    /// <summary>The name of a sensor, by its index from 0.</summary>
    public string SensorName(int sensor) => SensorNames?[sensor % SensorNames.Count] ?? Invariant($"m{sensor + 1}");

    /// <summary>The step, from 1, at which a sensor reads.</summary>
    public int SensorStep(int sensor) => (sensor / DeviceCount) + 1;

    /// <summary>A prior with other factors, and this one's steps, names and sample count. Of the same size, it stays localised.</summary>
    public JointPrior WithFactors(Matrix<double> stateFactor, Matrix<double> measurementFactor) =>
        new(stateFactor, measurementFactor, Steps)
        {
            Source = Source.Localization is { } kept && stateFactor.RowCount == StateCount && measurementFactor.RowCount == SensorCount
                ? new PriorSource { Localization = kept }
                : PriorSource.Covariances,
            SampleCount = SampleCount,
            StateNames = StateNames,
            SensorNames = SensorNames,
            UnknownStates = stateFactor.RowCount == StateCount ? UnknownStates : [],
        };

    /// <summary>A sensor's name, with its step where there are several.</summary>
    internal string SensorLabel(int sensor) => SensorName(sensor) + (Steps > 1 ? Invariant($"@{SensorStep(sensor)}") : "");
}
