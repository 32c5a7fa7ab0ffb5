using System.Diagnostics.CodeAnalysis;

namespace Acuity.Design;

/// <summary>
/// Builds a <see cref="JointPrior"/> from what a pipeline has. One that is made of rows or members holds on to them, so that the planner
/// can validate on them: leave them unchanged until it has answered.
/// </summary>
public static class Prior
{
    /// <summary>The sample covariances of an ensemble.</summary>
    /// <param name="states">One row a member, one column a state, at the last step.</param>
    /// <param name="measurements">One row a member, one column a sensor: noise-free, step by step.</param>
    /// <param name="steps">The number of steps that the measurements cover.</param>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "Released. The longer overload has no optional parameter to clash with it.")]
    public static JointPrior FromEnsemble(Matrix<double> states, Matrix<double> measurements, int steps = 1) =>
        FromEnsemble(states, measurements, steps, new CovarianceOptions());

    /// <summary>The covariances of an ensemble, with a choice of how they are estimated.</summary>
    /// <param name="states">One row a member, one column a state, at the last step.</param>
    /// <param name="measurements">One row a member, one column a sensor: noise-free, step by step.</param>
    /// <param name="steps">The number of steps that the measurements cover.</param>
    /// <param name="options">How to estimate.</param>
    public static JointPrior FromEnsemble(Matrix<double> states, Matrix<double> measurements, int steps, CovarianceOptions options)
    {
        Require.That(!Require.NotNull(options).TowardsKernel, "shrinkage", $"can be kernel only for a history whose stations have places");
        return SampleSource.OfEnsemble(states, measurements).Estimate(steps, options.Shrinkage);
    }

    /// <summary>
    /// An ensemble's prior with each covariance multiplied by a Gaspari-Cohn taper of the distance. That forms all covariances, so it takes
    /// up to 14,142 states and sensors together.
    /// </summary>
    /// <param name="prior">The prior of an ensemble.</param>
    /// <param name="stateCoordinates">One row a state, with up to three coordinates.</param>
    /// <param name="deviceCoordinates">One row for each sensor of a step, in the same coordinates.</param>
    /// <param name="halfWidth">The taper is 5/24 at this distance, and 0 from twice it.</param>
    public static JointPrior Tapered(
        JointPrior prior, Matrix<double> stateCoordinates, Matrix<double> deviceCoordinates, double halfWidth) =>
        Localized(prior, new CovarianceLocalization(stateCoordinates, deviceCoordinates, halfWidth));

    /// <summary>
    /// An ensemble's prior for a filter that analyses each state by itself and tapers the precisions, as the LETKF does. Every question is
    /// then about the variances that this analysis leaves. It forms no covariance, and takes up to 1,000,000 states.
    /// </summary>
    /// <inheritdoc cref="Tapered" path="/param"/>
    public static JointPrior ForLocalAnalysis(
        JointPrior prior, Matrix<double> stateCoordinates, Matrix<double> deviceCoordinates, double halfWidth) =>
        Localized(prior, new DomainLocalization(stateCoordinates, deviceCoordinates, halfWidth));

    /// <summary>Three given covariances.</summary>
    /// <param name="state">Σxx, n × n.</param>
    /// <param name="cross">Σxy, n × m.</param>
    /// <param name="measurement">Σyy, m × m, without sensor noise.</param>
    /// <param name="steps">The number of steps that the measurements cover.</param>
    public static JointPrior FromCovariances(Matrix<double> state, Matrix<double> cross, Matrix<double> measurement, int steps = 1)
    {
        var n = Require.NotNull(state).RowCount;
        var m = Require.NotNull(measurement).RowCount;
        Require.Shape(state, n, n, "state");
        Require.Shape(measurement, m, m, "measurement");
        var between = Dense.Of(Require.Shape(cross, n, m, "cross"));
        var joint = Dense.Of(state).Beside(between).Over(between.Transpose().Beside(Dense.Of(measurement)));
        try
        {
            var root = CovarianceRoot.Of(joint.ToMatrix(), "cross");
            return new JointPrior(root.RowRange(0, n).ToMatrix(), root.RowsFrom(n).ToMatrix(), steps);
        }
        catch (InputException fault) when (fault.Place != "steps")
        {
            // Blame a block that is at fault by itself, if there is one.
            CovarianceRoot.Of(state, "state");
            CovarianceRoot.Of(measurement, "measurement");
            throw new InputException(
                "cross",
                "does not fit the state and measurement covariances: together they are not positive semidefinite. "
                + "All three must come from one distribution");
        }
    }

    /// <summary>States with a given covariance, read as y = H x.</summary>
    /// <param name="covariance">Σxx, n × n.</param>
    /// <param name="sensorMatrix">H, m × n.</param>
    public static JointPrior FromLinear(Matrix<double> covariance, Matrix<double> sensorMatrix)
    {
        ArgumentNullException.ThrowIfNull(covariance);
        ArgumentNullException.ThrowIfNull(sensorMatrix);
        var root = CovarianceRoot.Of(covariance, "covariance", largestFirst: true);
        Require.Shape(sensorMatrix, sensorMatrix.RowCount, root.Rows, "sensorMatrix");
        return new JointPrior(root.ToMatrix(), Product.Of(Dense.Of(sensorMatrix), root).ToMatrix())
        {
            Hints = new() { Grades = Array.ConvertAll(root.SquaredColumnNorms(), variance => variance > 0 ? Math.Sqrt(variance) : 1) },
        };
    }

    /// <summary>
    /// For a standing network on x′ = F x + w, whose sensors read y = H x at every step. With this prior, every question is about the
    /// steady-state posterior of a Kalman filter.
    /// </summary>
    /// <param name="transition">F, n × n.</param>
    /// <param name="processNoise">The covariance of w, n × n. It may be singular.</param>
    /// <param name="sensorMatrix">H, m × n.</param>
    public static JointPrior Standing(Matrix<double> transition, Matrix<double> processNoise, Matrix<double> sensorMatrix) =>
        StandingPrior.Of(transition, processNoise, sensorMatrix);

    /// <summary>
    /// For a standing network on a model, with one sensor for each device. A model of <c>Dynamics.Linear</c> and <c>Devices.Linear</c> or
    /// <c>Devices.Identity</c> is answered exactly. Any other is answered by twin runs of its filter, several at once.
    /// </summary>
    public static JointPrior Standing(Scenario scenario) => StandingPrior.Of(scenario);

    /// <summary>
    /// For a schedule on a model, with one sensor for each device at each step. Every question is then about a Kalman filter's posterior
    /// at its worst step. A model that is not linear is linearised along the forecast of its mean.
    /// </summary>
    /// <exception cref="InputException">The schedule is too large, or repeats on a model that is not linear.</exception>
    public static JointPrior Scheduled(Scenario scenario, Schedule schedule) => SchedulePrior.Of(scenario, schedule);

    /// <summary>
    /// A history in which each station is both a state and a candidate sensor. Where it has gaps, its covariance is the
    /// maximum-likelihood one. A station with fewer than two readings has no variance, and is never used.
    /// </summary>
    /// <param name="readings">One row a time, one column a station, with NaN for a gap.</param>
    /// <param name="stations">The stations' names.</param>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "Released. The longer overload has no optional parameter to clash with it.")]
    public static JointPrior FromReadings(Matrix<double> readings, IReadOnlyList<string>? stations = null) =>
        FromReadings(readings, stations, new CovarianceOptions());

    /// <summary>A history, with a choice of how its covariance is estimated.</summary>
    /// <param name="readings">One row a time, one column a station, with NaN for a gap.</param>
    /// <param name="stations">The stations' names, or null.</param>
    /// <param name="options">How to estimate.</param>
    public static JointPrior FromReadings(Matrix<double> readings, IReadOnlyList<string>? stations, CovarianceOptions options)
    {
        Require.That(!Require.NotNull(options).TowardsKernel, "shrinkage", $"towards a kernel needs the places of the stations");
        var prior = SampleSource.OfHistory(readings, options.Gaps).Estimate(steps: 1, options.Shrinkage);
        return prior with { StateNames = stations, SensorNames = stations };
    }

    /// <summary>The same for rows whose times are known, so that a design is validated and calibrated by forward tests.</summary>
    /// <param name="readings">One row a time, one column a station, with NaN for a gap.</param>
    /// <param name="times">The time of each row, the oldest first.</param>
    /// <param name="stations">A name for each station, or null for none.</param>
    /// <param name="options">How the covariance is estimated, or null for the defaults.</param>
    public static JointPrior FromHistory(
        Matrix<double> readings, IReadOnlyList<DateTime> times, IReadOnlyList<string>? stations = null, CovarianceOptions? options = null)
    {
        Require.Size(Require.NotNull(times).Count, Require.NotNull(readings).RowCount, nameof(times), "values");
        Require.That(RowNames.AreAscending(times), nameof(times), $"must be in ascending order");
        var prior = FromReadings(readings, stations, options ?? new());
        return prior with { Source = prior.Source with { RowNames = new RowNames([.. times], null) } };
    }

    /// <summary>A history, extended by a kernel to places that have none. Each place is a state and a candidate sensor.</summary>
    /// <param name="readings">One row a time, one column a station, with NaN for a gap.</param>
    /// <param name="places">The stations' places in their order, and then the new ones. Without new ones, the kernel only shrinks.</param>
    /// <param name="kernel">The kernel, or null to fit one.</param>
    /// <param name="options">How to estimate the stations' covariance. Default: shrunk towards a kernel.</param>
    public static JointPrior FromStations(
        Matrix<double> readings, Coordinates places, Kernel? kernel = null, CovarianceOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(readings);
        FieldChecks.Places(places);
        options ??= new CovarianceOptions { TowardsKernel = true };
        if (places.X.Count != readings.ColumnCount)
        {
            return FieldPrior.Of(FieldModels.OfHistory(readings, places, kernel, options));
        }

        return options.TowardsKernel
            ? KernelShrinking.Apply(FieldModels.Unshrunk(readings, places, kernel, options.Gaps).History, places, kernel)
            : FromReadings(readings, null, options);
    }

    /// <summary>A field of which one value is known at some places. Those count as installed, each at its cap.</summary>
    /// <param name="values">The surveyed values.</param>
    /// <param name="places">Their places in their order, and then the new ones.</param>
    /// <param name="kernel">The kernel, or null to fit one.</param>
    public static JointPrior FromSurvey(IReadOnlyList<double> values, Coordinates places, Kernel? kernel = null)
    {
        ArgumentNullException.ThrowIfNull(values);
        FieldChecks.Places(places);
        return FieldPrior.Of(FieldModels.OfSurvey(values, places, kernel));
    }

    /// <summary>A field of which only the kernel is known.</summary>
    /// <param name="kernel">The kernel.</param>
    /// <param name="places">The places, each a state and a candidate sensor.</param>
    /// <param name="mean">The field's mean. Default: an unknown constant, as in ordinary kriging.</param>
    public static JointPrior FromKernel(Kernel kernel, Coordinates places, double? mean = null)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        FieldChecks.Places(places);
        Require.Between(mean ?? 0, -Limits.Magnitude, Limits.Magnitude, "mean");
        return FieldPrior.OfKernel(kernel, places, mean);
    }

    private static JointPrior Localized(JointPrior prior, Localization localization)
    {
        Require.That(Require.NotNull(prior).Source.Localization is null, Localization.Place, $"is given twice");
        var isOfAnEnsemble = ErrorModel.Own(prior) is null && !prior.Source.AreStatesPlaces;
        Require.That(isOfAnEnsemble, Localization.Place, $"is for an ensemble, not a history, a field, a standing network or a schedule");
        Require.That(!prior.IsShrunk, Localization.Place, $"weakens chance correlations, as `shrinkage` does. Give only one of the two");
        return localization.Apply(prior);
    }
}
