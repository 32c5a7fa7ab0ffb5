namespace Acuity.Formats;

/// <summary>What a problem file asks of its prior: the targets, the bound and the sensors.</summary>
internal sealed class QuestionReader(Fields root, LoadedPrior source)
{
    private const double NoLimit = double.PositiveInfinity;

    private static readonly string[] BoundKinds = ["covariance", "fractionOfPrior", "variance", "meanVariance"];

    private static readonly string[] OfSensors = ["cost", "maxPrecision", "installed", "noiseFloor", "devices", "every", "energy"];

    public DesignProblem Read()
    {
        var unbounded = new DesignProblem(source.Prior, Bound.MeanVariance(1)) { Targets = ReadTargets() };
        var sensors = root.Optional("sensors")?.Object().Allow(OfSensors);
        var devices = sensors?.Optional("devices") is { } listed ? DeviceNames.Read(listed, source.Channels()) : [];
        ChannelChecks.OfTheList(devices, source.Prior);
        unbounded = unbounded with { Devices = devices };
        var names = source.DevicesOf(unbounded);
        var caps = sensors?.Optional("maxPrecision") is { } highest ? names.Values(highest, NoLimit, ifNull: NoLimit) : [NoLimit];
        return unbounded with
        {
            Bound = ReadBound(root.Required("bound").Object().Allow([.. BoundKinds, "scale"]), unbounded),
            Costs = sensors?.Optional("cost") is { } cost ? names.Values(cost, fallback: 1) : [1],
            MaxPrecisions = caps,
            Installed = sensors?.Optional("installed") is { } installed ? ReadInstalled(installed, caps, names) : [0],
            NoiseFloor = sensors?.Optional("noiseFloor") is { } floor ? ReadFloor(floor, names) : null,
            Every = sensors?.Optional("every") is { } every ? ReadRates(every, names) : [0],
            Energy = sensors?.Optional("energy")?.Values(names.Devices, NoLimit, ifNull: NoLimit) ?? [NoLimit],
            Budget = root.Optional("budget")?.Number(),
            Count = root.Optional("count")?.Integer(),
            Failures = root.Optional("failures")?.Integer() ?? 0,
        };
    }

    private static bool IsFullMatrix(Field field) => field.Value.ValueKind switch
    {
        JsonValueKind.Object => false,
        JsonValueKind.Array when field.Items().FirstOrDefault()?.Value.ValueKind != JsonValueKind.Array => false,
        _ => field.Matrix() is { RowCount: > 1, ColumnCount: > 1 },
    };

    /// <summary>A device that has null, or is not named, has no fixed rate.</summary>
    private static int[] ReadRates(Field field, DeviceNames names)
    {
        int Rate(double steps) => steps switch
        {
            NoLimit => 0,
            >= 1 and <= Limits.Steps when double.IsInteger(steps) => (int)steps,
            _ => throw field.Fault($"has {steps}, but needs whole numbers of steps from 1 to {Limits.Steps:N0}, or null"),
        };
        return Array.ConvertAll(field.Values(names.Devices, NoLimit, ifNull: NoLimit), Rate);
    }

    private Targets? ReadTargets()
    {
        if (root.Optional("targets") is not { } field)
        {
            return null;
        }

        var states = source.States();
        if (field.Value.ValueKind == JsonValueKind.Array)
        {
            return Targets.Of(field.Indices(states));
        }

        var derived = field.Object().Allow("weights", "names");
        var weights = derived.Required("weights");
        if (weights.Value.ValueKind == JsonValueKind.Object)
        {
            var entries = weights.Entries();
            Require.That(entries.Count > 0, "targets.weights", $"is empty");
            var rows = entries.Select(
                entry => Require.Shape(Row(entry.Value.Values(states, fallback: 0)), 1, states.Names.Count, entry.Value.Path));
            return Targets.Weighted(rows.Aggregate((above, row) => above.Stack(row)), entries.ConvertAll(entry => entry.Key));
        }

        var table = weights.Rectangle(null, states.Names, states.Names.Count);
        var labels = table.RowLabels is { } given && !Binding.IsNumbering(given) ? given : null;
        return Targets.Weighted(table.Values, derived.Optional("names")?.Texts() ?? labels);

        static Matrix<double> Row(double[] values) => Matrix<double>.Build.DenseOfRowArrays(values);
    }

    private double[] ReadInstalled(Field field, double[] caps, DeviceNames names)
    {
        if (field.Value.ValueKind != JsonValueKind.String || field.NamesAFile() || source.AllStations(field.Text()) is not { } stations)
        {
            return names.Values(field, fallback: 0);
        }

        var precisions = new double[source.Prior.SensorCount];
        Array.ForEach(stations, station => precisions[station] = caps[station % caps.Length]);
        return precisions.All(double.IsFinite) ? precisions : throw field.Fault($"puts each station at its cap, so it needs maxPrecision");
    }

    private NoiseFloor ReadFloor(Field field, DeviceNames names)
    {
        if (!IsFullMatrix(field))
        {
            return NoiseFloor.Independent(names.ChannelValues(field, fallback: 0));
        }

        var covariance = field.Square(source.Sensors().Names).Values;
        Require.Shape(covariance, source.Prior.SensorCount, source.Prior.SensorCount, NoiseFloor.Place);
        CovarianceRoot.Of(covariance, NoiseFloor.Place);
        var isDiagonal = covariance.EnumerateIndexed().All(entry => entry.Item1 == entry.Item2 || entry.Item3 == 0);
        return isDiagonal ? NoiseFloor.Independent(covariance.Diagonal()) : NoiseFloor.Correlated(covariance);
    }

    private Bound ReadBound(Fields bound, DesignProblem problem)
    {
        var given = Array.FindAll(BoundKinds, kind => bound.Optional(kind) is not null);
        Require.That(given.Length == 1, "bound", $"needs exactly one of {string.Join(", ", BoundKinds)}, but has {given.Length}");
        var field = bound.Required(given[0]);
        var targets = problem.Targets is null
            ? source.States()
            : new NamedValues(() => Lists.Of(problem.TargetCount, problem.TargetName), []);
        var unscaled = given[0] switch
        {
            "covariance" when IsFullMatrix(field) => Bound.Covariance(field.Square(targets.Names).Values),
            "covariance" => Bound.Covariance(field.Values(targets, NoLimit)),
            "fractionOfPrior" => Bound.FractionOfPrior(field.Number()),
            "variance" => Bound.Variance(field.Values(targets, NoLimit, ifNull: NoLimit)),
            _ => Bound.MeanVariance(field.Number()),
        };
        if (unscaled.Matrix is { } limit)
        {
            CovarianceRoot.Definite(limit, unscaled.Place);
        }

        var size = unscaled.Values.Count;
        var states = source.Prior.StateCount;
        Require.That(
            size == 1 || size == problem.TargetCount || size != source.Prior.SampleCount,
            unscaled.Place,
            $"is sized for {size} states, but the ensemble has {states}, in {size} rows. It looks transposed: a member must be a row");
        return unscaled with { Scale = bound.Optional("scale")?.Number() ?? 1 };
    }
}
