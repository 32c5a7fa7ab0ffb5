namespace Acuity.Filters;

/// <summary>The ETKF's update for each state by itself, on the readings near to it, with their precisions tapered.</summary>
internal sealed class LocalAnalysis
{
    // States are shared out between the threads in parts of so many.
    private const int StatesPerPart = 64;

    private readonly Forecast forecast;
    private readonly DomainLocalization localization;
    private readonly double[] precisions;
    private readonly double[] mean;
    private readonly Dense priorStates;
    private readonly Dense anomalies;

    // One column a sensor: its row of the prior, its row of the members where that is another, and its innovation.
    private readonly Dense bySensor;

    public LocalAnalysis(
        Forecast forecast, DomainLocalization localization, IReadOnlyList<double> readings, IReadOnlyList<double> precisions)
    {
        var innovations = new Dense(Analysis.Innovations(forecast, readings, precisions), readings.Count, 1);
        this.forecast = forecast;
        this.localization = localization;
        this.precisions = [.. precisions];
        mean = forecast.StateMean.ToArray();
        priorStates = Dense.Of(forecast.Prior.StateFactor);
        var ofThePrior = Dense.Of(forecast.Prior.MeasurementFactor);
        var ofTheMembers = Dense.Of(forecast.Anomalies.MeasurementFactor);
        bySensor = ofThePrior.Beside(ofThePrior.IsSameView(ofTheMembers) ? innovations : ofTheMembers.Beside(innovations)).Transpose();
        anomalies = Dense.Of(forecast.Anomalies.StateFactor).Clone();
    }

    public (Vector<double> Mean, Dense Anomalies) Run()
    {
        Workers.For((mean.Length + StatesPerPart - 1) / StatesPerPart, parallel: true, this, static (analysis, part) => analysis.Run(part));
        return (Vector<double>.Build.Dense(mean).Wrapped(forecast.StateAngles), anomalies);
    }

    private void Run(int part)
    {
        SolveContext.ThrowIfAbandoned();
        var nearby = new NearbySensors(localization, forecast.Prior.Steps);
        for (var state = part * StatesPerPart; state < Math.Min(mean.Length, (part + 1) * StatesPerPart); state++)
        {
            nearby.Find(state, precisions);
            if (nearby.Count > 0)
            {
                Analyze(state, nearby);
            }
        }
    }

    /// <summary>
    /// Rotating the scaled readings among themselves changes no analysis. Once their rows s of S = Λ½B are orthogonal, each acts by itself
    /// on the state's row a: the mean moves by (s·a)/(1 + |s|²) times its innovation, and the anomalies by −(s·a) f(|s|²) s, with the f of
    /// the ETKF. As there, the last s is the members' own.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Analyze(int state, NearbySensors nearby)
    {
        var width = priorStates.Columns;
        var readings = Scaled(nearby);
        var squares = OneSidedJacobi.Diagonalize(readings, width);
        var own = priorStates.RowRange(state, 1).Transpose().Values;
        var change = new double[anomalies.Columns];
        for (var k = 0; k < squares.Length; k++)
        {
            var reading = readings.Column(k);
            var along = Vectors.Dot(reading[..width], own);
            mean[state] += along / (1 + squares[k]) * reading[^1];
            Vectors.Add(-along * Analysis.Damping(squares[k]), reading[^(change.Length + 1)..^1], change);
        }

        for (var member = 0; member < change.Length; member++)
        {
            anomalies[state, member] += change[member];
        }
    }

    /// <summary>The nearby readings times the roots of their tapered precisions, one a column. Many are compressed into fewer.</summary>
    private Dense Scaled(NearbySensors nearby)
    {
        var scaled = Dense.Uninitialized(bySensor.Rows, nearby.Count);
        for (var k = 0; k < nearby.Count; k++)
        {
            var sensor = nearby.Sensors[k];
            bySensor.Column(sensor).CopyTo(scaled.Column(k));
            Vectors.Scale(Math.Sqrt(nearby.Tapers[k] * precisions[sensor]), scaled.Column(k));
        }

        if (scaled.Columns <= scaled.Rows)
        {
            return scaled;
        }

        // Householder's method keeps the digits of the rough readings only if the precise ones come first.
        var squares = scaled.RowRange(0, priorStates.Columns).SquaredColumnNorms();
        var longestFirst = Lists.Indices(squares.Length).Descending(k => squares[k]);
        return Qr.CompressColumns(scaled.PickColumns(longestFirst)).ColumnRange(0, priorStates.Columns);
    }
}
