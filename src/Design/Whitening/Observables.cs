namespace Acuity.Design;

/// <summary>For each target, the sensor whose own part it shares, or −1; and their covariance through it, before scaling.</summary>
internal sealed record Links(int[] Sensors, double[] Covariances);

/// <summary>
/// What can be read and what is wanted, in one scenario, as functions of one standard normal z. The own parts of the sensors are
/// further entries of z, but only those of the few sensors at hand are ever written out.
/// </summary>
internal sealed record Observables
{
    private readonly Lazy<Dense> cross;
    private readonly Lazy<Dense> transposedCross;
    private readonly KeptColumns amongSensors;
    private readonly KeptColumns ofTargets;
    private readonly KeptColumns ofSensors;

    public Observables(Quantities sensors, Quantities targets)
    {
        Sensors = sensors;
        Targets = targets;
        var isHistory = sensors.Factor.IsSameView(targets.Factor);

        // In any other mode a Lazy would cache the exception of abandoned work, and throw it again later.
        Dense Cross() => isHistory ? sensors.Covariance : Product.Of(sensors.BesideTheLevel, targets.BesideTheLevel.T);
        cross = new(Cross, LazyThreadSafetyMode.PublicationOnly);
        transposedCross = new(() => isHistory ? cross.Value : cross.Value.Transpose(), LazyThreadSafetyMode.PublicationOnly);
        amongSensors = Between(sensors, sensors);
        ofTargets = isHistory ? amongSensors : Between(sensors, targets);
        ofSensors = isHistory ? amongSensors : Between(targets, sensors);
    }

    /// <summary>The sensors. Only their scales and own parts may be replaced.</summary>
    public Quantities Sensors { get; init; }

    /// <summary>The targets. Only their scales and own parts may be replaced.</summary>
    public Quantities Targets { get; init; }

    public Links? Links { get; init; }

    /// <summary>See <see cref="FactorHints.Grades"/>.</summary>
    public double[]? Grades { get; init; }

    /// <summary>See <see cref="FactorHints.SuitsColumns"/>.</summary>
    public bool SuitsColumns { get; init; }

    /// <summary>The length of z, without own parts.</summary>
    public int Dimension => Sensors.Factor.Columns;

    public bool SuitsCovariance => Sensors.SuitsCovariance && Targets.SuitsCovariance && Sensors.HasLevel == Targets.HasLevel;

    public int LinkOf(int target) => Links?.Sensors[target] ?? -1;

    public double LinkCovariance(int target) =>
        LinkOf(target) < 0 ? 0 : Links!.Covariances[target] * Targets.Scales[target] * Sensors.Scales[LinkOf(target)];

    /// <summary>Those of some sensors that have an own part.</summary>
    public int[] OwnersAmong(int[] sensors) => Array.FindAll(sensors, sensor => Sensors.OwnVariance(sensor) > 0);

    /// <summary>Some sensors as columns, over z and then the own parts of <paramref name="owners"/>.</summary>
    public Dense SensorVectors(int[] sensors, int[] owners) =>
        WithOwnParts(Sensors.Pick(sensors), owners, sensors, k => Math.Sqrt(Sensors.OwnVariance(sensors[k])));

    /// <summary>Some targets in the same coordinates.</summary>
    public Dense TargetVectors(int[] targets, int[] owners) =>
        WithOwnParts(Targets.Pick(targets), owners, Array.ConvertAll(targets, LinkOf), k => Loading(targets[k]));

    /// <summary>The variance of a target that lies outside those coordinates.</summary>
    public double VarianceOutside(int target, int[] owners)
    {
        var loading = Array.BinarySearch(owners, LinkOf(target)) >= 0 ? Loading(target) : 0;
        return Math.Max(0, Targets.OwnVariance(target) - (loading * loading));
    }

    /// <summary>The prior covariance of every sensor with some sensors. Like the two below, it leaves out a vague level.</summary>
    public Dense SensorsWithSensors(int[] sensors)
    {
        var columns = Dense.Uninitialized(Sensors.Count, sensors.Length);
        Scaled(Columns(() => Sensors.Covariance, amongSensors, sensors), Sensors, Sensors.Scales.Pick(sensors), columns);
        for (var k = 0; k < sensors.Length; k++)
        {
            columns[sensors[k], k] += Sensors.OwnVariance(sensors[k]);
        }

        return columns;
    }

    /// <summary>The prior covariance of every sensor with some targets, written into <paramref name="columns"/>.</summary>
    public Dense SensorsWithTargets(int[] targets, Dense columns)
    {
        Scaled(Columns(() => cross.Value, ofTargets, targets), Sensors, Targets.Scales.Pick(targets), columns);
        foreach (var k in Lists.Where(targets.Length, k => LinkOf(targets[k]) >= 0))
        {
            columns[LinkOf(targets[k]), k] += LinkCovariance(targets[k]);
        }

        return columns;
    }

    /// <summary>The prior covariance of every target with some sensors, which are in ascending order.</summary>
    public Dense TargetsWithSensors(int[] sensors)
    {
        var columns = Dense.Uninitialized(Targets.Count, sensors.Length);
        Scaled(Columns(() => transposedCross.Value, ofSensors, sensors), Targets, Sensors.Scales.Pick(sensors), columns);
        for (var target = 0; target < Targets.Count && Links is not null; target++)
        {
            var place = Array.BinarySearch(sensors, LinkOf(target));
            if (place >= 0)
            {
                columns[target, place] += LinkCovariance(target);
            }
        }

        return columns;
    }

    /// <summary>What remains unknown after some readings, as the prior of a new problem.</summary>
    public Observables Conditioned(Selection read)
    {
        var owners = OwnersAmong(read.Sensors);
        var given = new Conditioning(SensorVectors(read.Sensors, owners), read.Precisions, owners.Length == 0 ? Grades : null);
        var residual = given.Residual(Dense.Identity(Dimension + owners.Length));
        bool IsOwner(int sensor) => Array.BinarySearch(owners, sensor) >= 0;

        var sensors = Transform(Sensors, residual, owners, sensor => sensor, sensor => Math.Sqrt(Sensors.OwnVariance(sensor)));
        var isAlike = owners.Length == 0 && Sensors.Factor.IsSameView(Targets.Factor);
        var targets = isAlike ? sensors with { Scales = Targets.Scales } : Transform(Targets, residual, owners, LinkOf, Loading);
        double Unscaled(int target, double variance) => variance > 0 ? variance / Targets.Scales[target] / Targets.Scales[target] : 0;
        return new Observables(
            sensors with { Own = Sensors.Own?.Select((own, sensor) => IsOwner(sensor) ? 0 : own).ToArray() },
            targets with { Own = Targets.Own?.Select((_, target) => Unscaled(target, VarianceOutside(target, owners))).ToArray() })
        {
            Links = Links is null
                ? null
                : Links with { Sensors = Array.ConvertAll(Links.Sensors, sensor => IsOwner(sensor) ? -1 : sensor) },
        };
    }

    /// <summary>The same with each entry of the factors moved by a few units in the last place, as rounding might have moved it.</summary>
    public Observables Perturbed(int variant)
    {
        return new Observables(Perturb(Sensors, 2 * variant), Perturb(Targets, (2 * variant) + 1)) { Links = Links, Grades = Grades };

        static Quantities Perturb(Quantities quantities, int sequence)
        {
            const double Rounding = 5e-16;
            var factor = quantities.Factor.Clone();
            var noise = new double[factor.Values.Length];
            Vectors.FillIrregular(noise, sequence);
            Vectors.AddProduct(Rounding, noise, factor.Values, factor.Values);
            return new Quantities(factor) { Scales = quantities.Scales, Own = quantities.Own };
        }
    }

    /// <summary>Writes some columns of a covariance, with the scales of the quantities along both of its sides.</summary>
    private static void Scaled(Dense[] columns, Quantities ofRows, double[] scales, Dense result)
    {
        for (var k = 0; k < columns.Length; k++)
        {
            Vectors.WriteProduct(scales[k], ofRows.Scales, columns[k].Column(0), result.Column(k));
        }
    }

    private static KeptColumns Between(Quantities ofRows, Quantities ofColumns) =>
        new(columns => Product.Of(ofRows.BesideTheLevel, ofColumns.BesideTheLevel.PickRows(columns).T));

    private static Dense WithOwnParts(Dense shared, int[] owners, int[] sensorOfColumn, Func<int, double> loading)
    {
        if (owners.Length == 0)
        {
            return shared;
        }

        var own = new Dense(owners.Length, shared.Columns);
        for (var k = 0; k < shared.Columns; k++)
        {
            var place = Array.BinarySearch(owners, sensorOfColumn[k]);
            if (place >= 0)
            {
                own[place, k] = loading(k);
            }
        }

        return shared.Over(own);
    }

    /// <summary>Some columns of a covariance: from all of it where that is worth forming, and else one by one.</summary>
    private Dense[] Columns(Func<Dense> whole, KeptColumns kept, int[] indices)
    {
        if (!SuitsCovariance)
        {
            return kept.Of(indices);
        }

        var formed = whole();
        return Array.ConvertAll(indices, index => formed.ColumnRange(index, 1));
    }

    /// <summary>Each quantity, with the own parts of <paramref name="owners"/> written out, times a matrix.</summary>
    private Quantities Transform(Quantities quantities, Dense matrix, int[] owners, Func<int, int> sensorOf, Func<int, double> loading)
    {
        var factor = Product.Of(quantities.Factor, matrix.ColumnRange(0, Dimension).T);
        for (var index = 0; index < quantities.Count && owners.Length > 0; index++)
        {
            var place = Array.BinarySearch(owners, sensorOf(index));
            for (var column = 0; column < factor.Columns && place >= 0 && quantities.Scales[index] > 0; column++)
            {
                factor[index, column] += loading(index) / quantities.Scales[index] * matrix[column, Dimension + place];
            }
        }

        return new Quantities(factor) { Scales = quantities.Scales };
    }

    /// <summary>A target's coefficient on the own part of its sensor, where that part has unit variance.</summary>
    private double Loading(int target) =>
        LinkCovariance(target) == 0 ? 0 : LinkCovariance(target) / Math.Sqrt(Sensors.OwnVariance(LinkOf(target)));
}
