using Acuity.Numerics;

namespace Acuity.Benchmarks;

/// <summary>Real stations in a random order, of which the later half is hidden.</summary>
/// <param name="Places">Where all of them are.</param>
/// <param name="Known">Half of the rows of the stations that are not hidden. A survey has one row.</param>
/// <param name="Scored">The other rows, of all stations. For a survey, its one row.</param>
internal sealed record Split(Coordinates Places, Dense Known, Dense Scored)
{
    // Of a set with more stations, each split draws so many.
    private const int MostStations = 300;

    // A station takes part if it has so many readings in each half of the rows.
    private const int LeastReadings = 10;

    public int Stations => Known.Columns;

    public int Count => Scored.Columns;

    /// <summary>The number of sites to add: a quarter more.</summary>
    public int Further => Math.Max(1, Stations / 4);

    /// <param name="rows">One column a station.</param>
    /// <param name="places">Where they are.</param>
    /// <param name="stretches">The rows are cut into so many stretches, which are fitted to and scored on in turn.</param>
    /// <param name="random">Orders the stations.</param>
    public static Split Of(Dense rows, Coordinates places, int stretches, Random random)
    {
        bool IsFitted(int row) => row * stretches / rows.Rows % 2 == 0;
        var fitted = rows.PickRows(Lists.Where(rows.Rows, IsFitted));
        var scored = rows.Rows == 1 ? rows : rows.PickRows(Lists.Where(rows.Rows, row => !IsFitted(row)));
        bool IsRead(Dense some, int station) =>
            some.Column(station).ToArray().Count(double.IsFinite) >= Math.Min(LeastReadings, some.Rows);
        var order = Lists.Where(rows.Columns, station => IsRead(fitted, station) && IsRead(scored, station));
        random.Shuffle(order);
        order = [.. order.Take(MostStations)];
        return new Split(places.Pick(order), fitted.PickColumns(order[..(order.Length / 2)]), scored.PickColumns(order));
    }
}

/// <summary>What one method makes of a split.</summary>
/// <param name="Means">The mean of every place.</param>
/// <param name="Covariance">Their covariance.</param>
/// <param name="SafetyFactor">The factor on the promised variance within which 90% of places should stay.</param>
/// <param name="Chosen">The stations, and then the sites to add.</param>
internal sealed record Prediction(double[] Means, Matrix<double> Covariance, double SafetyFactor, int[] Chosen)
{
    /// <summary>The promised and the real error variance at each place without a sensor, by the textbook, for perfect sensors.</summary>
    public (double Promised, double Real)[] Errors(Split split, int[] sensors)
    {
        int[] rest = [.. Lists.Indices(split.Count).Except(sensors)];
        var squares = Lists.Of(rest.Length, _ => new List<double>());
        int[] Read(int row) => Array.FindAll(sensors, sensor => double.IsFinite(split.Scored[row, sensor]));
        foreach (var rows in Lists.Indices(split.Scored.Rows).GroupBy(Read, SameItems.Instance).Where(rows => rows.Key.Length > 0))
        {
            var gain = Gain(rows.Key, rest);
            foreach (var row in rows)
            {
                Vector<double> Anomalies(int[] places) =>
                    Vector<double>.Build.Dense(Array.ConvertAll(places, place => split.Scored[row, place] - Means[place]));
                var errors = Anomalies(rest) - (Anomalies(rows.Key) * gain);
                Array.ForEach(Lists.Where(rest.Length, k => double.IsFinite(errors[k])), k => squares[k].Add(errors[k] * errors[k]));
            }
        }

        var explained = Gain(sensors, rest).PointwiseMultiply(Block(sensors, rest)).ColumnSums();
        return Lists.Of(rest.Length, k => (Covariance[rest[k], rest[k]] - explained[k], squares[k].Average()));
    }

    private Matrix<double> Gain(int[] sensors, int[] rest) => Block(sensors, sensors).Solve(Block(sensors, rest));

    private Matrix<double> Block(int[] rows, int[] columns) => Dense.Of(Covariance).PickRows(rows).PickColumns(columns).ToMatrix();
}
