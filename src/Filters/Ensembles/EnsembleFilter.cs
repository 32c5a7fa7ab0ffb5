namespace Acuity.Filters;

/// <summary>An ensemble Kalman filter. They differ only in how the anomalies are updated, so a new one is one method.</summary>
/// <param name="options">The settings, or null for the defaults.</param>
public abstract class EnsembleFilter(EnsembleOptions? options = null) : IFilter
{
    private readonly EnsembleOptions options = CheckedOptions.OrDefault(options);
    private readonly double? halfWidth = options?.Localization;

    // Finding each state's neighbours takes longer than a forecast, so they are kept for as long as their model lives.
    private readonly ConditionalWeakTable<StateSpaceModel, Localization> localizations = [];

    /// <summary>Whether it needs a model's coordinates.</summary>
    internal bool IsLocalized => halfWidth is not null;

    /// <summary>The most members that are taken where the settings give no number.</summary>
    private protected virtual int MostMembersByDefault => Limits.Members;

    /// <inheritdoc/>
    public Forecast Forecast(StateSpaceModel model, StateEstimate estimate, int steps, Random random)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(estimate);
        var members = options.Members ?? (int)Math.Clamp((2L * steps * model.Dynamics.StateSize) + 1, 2, MostMembersByDefault);
        var rows = model.Dynamics.StateSize + ((long)model.Devices.DeviceCount * Require.Between(steps, 1, Limits.Steps, "steps"));
        Require.Cells(rows, estimate.IsEnsemble ? estimate.Factor.ColumnCount : members, "members");
        var localization = IsLocalized ? localizations.GetValue(model, LocalizationOf) : null;
        var window = new Window(new MonteCarloGenerator(members), options.Estimator, options.Window) { Localization = localization };
        return window.Forecast(model, estimate, steps, random);
    }

    /// <inheritdoc/>
    public StateEstimate Analyze(Forecast forecast, IReadOnlyList<double> readings, IReadOnlyList<double> precisions, Random random)
    {
        ArgumentNullException.ThrowIfNull(random);
        var (mean, anomalies) = Update(forecast, readings, precisions, random);
        anomalies.Scale(options.PosteriorInflation);
        return new StateEstimate(mean, (options.Rotate ? Rotate(anomalies, random) : anomalies).ToMatrix())
        {
            Step = forecast.Step,
            IsEnsemble = true,
        };
    }

    /// <summary>The members' anomalies over √(N−1) after the readings, one column each, with rows that sum to 0.</summary>
    protected abstract Matrix<double> UpdateAnomalies(Analysis analysis, Random random);

    /// <summary>The kind of localisation that this filter's analysis takes.</summary>
    private protected virtual Localization Localize(Matrix<double> states, Matrix<double> devices, double halfWidth) =>
        new CovarianceLocalization(states, devices, halfWidth);

    /// <summary>The mean after the readings, and anomalies that nobody else holds.</summary>
    private protected virtual (Vector<double> Mean, Dense Anomalies) Update(
        Forecast forecast, IReadOnlyList<double> readings, IReadOnlyList<double> precisions, Random random)
    {
        var analysis = new Analysis(forecast, readings, precisions);
        var updated = analysis.Used.Count == 0 ? analysis.StateAnomalies : UpdateAnomalies(analysis, random);
        ExtensionChecks.Matrix(updated, analysis.StateAnomalies.RowCount, analysis.StateAnomalies.ColumnCount, this, "anomalies");
        return (analysis.Mean, Dense.Of(updated).Clone());
    }

    private Localization LocalizationOf(StateSpaceModel model)
    {
        if (model is not { StateCoordinates: { } states, DeviceCoordinates: { } devices })
        {
            throw new InputException(Localization.Place, "needs a model with the coordinates of its states and of its devices");
        }

        Require.Size(states.RowCount, model.Dynamics.StateSize, "the coordinates of the states", "rows");
        Require.Size(devices.RowCount, model.Devices.DeviceCount, "the coordinates of the devices", "rows");
        return Localize(states, devices, halfWidth!.Value);
    }

    /// <summary>A Q, for an orthogonal Q drawn uniformly from those that leave the vector of ones alone.</summary>
    private static Dense Rotate(Dense anomalies, Random random)
    {
        // Only Q's action on A's rows matters, so A Q = L Uᵀ with L Lᵀ = A Aᵀ and U a random frame orthogonal to the ones.
        var root = Qr.CompressColumns(anomalies);
        if (root.Columns == anomalies.Columns)
        {
            var ones = Dense.Filled(anomalies.Columns, 1, 1);
            root = Qr.Of(ones).ApplyTransposed(anomalies.Transpose()).RowsFrom(1).Transpose();
        }

        var draws = Normals.Standard(anomalies.Columns, root.Columns, random);
        Anomalies.Centre(draws);
        var frame = Qr.Of(draws);
        var triangle = frame.Coordinates();
        return Product.Of(root, frame.Basis().ScaleColumns(j => Math.CopySign(1, triangle[j, j])).T);
    }
}
