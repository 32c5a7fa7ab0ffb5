namespace Acuity.Design;

/// <summary>
/// The posterior of readings that change one at a time, kept up by rank-one updates. With G = (C_SS + Λ⁻¹)⁻¹ and the gains W = C·S G,
/// it is C − W Sᵀ C. Its rows are the sensors and then the targets. Rounding builds up, so it is only a guide.
/// </summary>
/// <param name="scenario">One that suits covariances.</param>
internal sealed class RunningPosterior(WhitenedScenario scenario)
{
    private const int FirstRoom = 16;

    private readonly List<int> sensors = [];
    private readonly List<double> noises = [];
    private Dense gains = new(scenario.Sensors.Count + scenario.Targets.Count, FirstRoom);
    private Dense inverse = new(FirstRoom, FirstRoom);

    public double[] Variances { get; } =
    [
        .. Lists.Of(scenario.Sensors.Count, scenario.Sensors.Variance), .. Lists.Of(scenario.Targets.Count, scenario.Targets.Variance),
    ];

    /// <summary>The sensors that are read, in the order of the gains.</summary>
    public IReadOnlyList<int> Sensors => sensors;

    public Dense Gains => gains.ColumnRange(0, sensors.Count);

    /// <summary>The number of updates so far.</summary>
    public int Age { get; private set; }

    public int PlaceOf(int sensor) => sensors.IndexOf(sensor);

    /// <summary>With another precision for the sensor at a place, the posterior would gain its gains' outer product times this.</summary>
    public double WeightOfAChange(int place, double precision) => 1 / (inverse[place, place] + (1 / ((1 / precision) - noises[place])));

    public void Set(int sensor, double precision)
    {
        Age++;
        var place = PlaceOf(sensor);
        if (place < 0)
        {
            Add(sensor, 1 / precision);
            return;
        }

        Change(place, precision);
        if (precision == 0)
        {
            Forget(place);
        }
    }

    /// <summary>W ← W − a·u vᵀ and G ← G − b·v vᵀ.</summary>
    private void Subtract(double a, double[] u, double b, double[] v)
    {
        for (var k = 0; k < v.Length; k++)
        {
            Vectors.Add(-a * v[k], u, gains.Column(k));
            Vectors.Add(-b * v[k], v, inverse.Column(k)[..v.Length]);
        }
    }

    private void Change(int place, double precision)
    {
        var weight = WeightOfAChange(place, precision);
        var own = gains.Column(place).ToArray();
        Vectors.AddProduct(weight, own, own, Variances);
        Subtract(weight, own, weight, inverse.Column(place)[..sensors.Count].ToArray());
        noises[place] = 1 / precision;
    }

    /// <summary>The last reading takes the place of one that has no weight left.</summary>
    private void Forget(int place)
    {
        var last = sensors.Count - 1;
        gains.Column(last).CopyTo(gains.Column(place));
        inverse.Column(last).CopyTo(inverse.Column(place));
        inverse.RowRange(last, 1).CopyTo(inverse.RowRange(place, 1));
        sensors[place] = sensors[last];
        noises[place] = noises[last];
        sensors.RemoveAt(last);
        noises.RemoveAt(last);
    }

    /// <summary>A new reading starts with no gains and no part in G. Its innovation is the part that the others do not predict.</summary>
    private void Add(int sensor, double noise)
    {
        var observables = scenario.Observables;
        double[] column = [.. observables.SensorsWithSensors([sensor]).Values, .. observables.TargetsWithSensors([sensor]).Values];
        Product.AddTo(-1, Gains, column.Pick(sensors), column);
        var weight = 1 / (Math.Max(0, column[sensor]) + noise);
        double[] innovation = [.. Lists.Of(sensors.Count, k => gains[sensor, k]), -1];

        MakeRoom();
        var place = sensors.Count;
        gains.Column(place).Clear();
        inverse.Column(place).Clear();
        inverse.RowRange(place, 1).Clear();
        sensors.Add(sensor);
        noises.Add(noise);
        Vectors.AddProduct(-weight, column, column, Variances);
        Subtract(weight, column, -weight, innovation);
    }

    private void MakeRoom()
    {
        var count = sensors.Count;
        if (count == gains.Columns)
        {
            gains = gains.Beside(new Dense(gains.Rows, count));
            inverse = inverse.Beside(new Dense(count, count)).Over(new Dense(count, 2 * count));
        }
    }
}
