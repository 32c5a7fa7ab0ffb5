namespace Acuity.Formats;

/// <summary>Binds what a user says of devices, by name or position, to a problem's sensors. A channel gets its device's value.</summary>
internal sealed class DeviceNames(DesignProblem problem, IReadOnlyList<string> leftOut)
{
    private readonly SensorLayout layout = problem.Layout;

    /// <summary>Each device at each step.</summary>
    public NamedValues Ties => field ??= layout.Map.IsEmpty
        ? NamedValues.OfSensors(problem.Prior, leftOut)
        : new(() => Array.ConvertAll(layout.Firsts(), problem.NameOf), leftOut, layout.Steps) { Hint = OfAChannel };

    public NamedValues Devices => field ??= new(() => Lists.Of(layout.DeviceCount, problem.DeviceName), leftOut)
    {
        NumberedBy = Ties.NumberedBy,
        Hint = OfAChannel,
    };

    /// <summary>Each channel at each step. A device's name stands for all of its own.</summary>
    public NamedValues Channels => field ??= NamedValues.OfSensors(problem.Prior, leftOut).WithAliases(SensorsOf);

    /// <summary>Reads the <c>devices</c> of a problem file.</summary>
    public static MultiChannelDevice[] Read(Field field, NamedValues channels)
    {
        field.Object();
        return [.. field.Entries().Select(entry => new MultiChannelDevice(entry.Key, entry.Value.Indices(channels)))];
    }

    /// <summary>The sensors that a name means, of which there must be one.</summary>
    public int[] Require(string name, string place) => [.. Ties.Require(name, place).SelectMany(layout.Ties.SensorsOf)];

    /// <summary>One value for all, or else one for each sensor.</summary>
    public double[] Values(Field field, double fallback, double? ifNull = null)
    {
        var values = BySteps(field, ifNull) ?? field.Values(Ties, fallback, ifNull);
        if (!layout.HasTies || values.Length == 1)
        {
            return values;
        }

        var perStep = layout.Steps > 1 ? Invariant($", or {layout.Ties.Count} for each at each step") : "";
        return Ties.Fits(values.Length)
            ? Lists.Of(problem.Prior.SensorCount, sensor => values[layout.Ties.Of(sensor) % values.Length])
            : throw field.Fault($"has {values.Length} values, but needs 1, or {layout.DeviceCount} for the devices{perStep}");
    }

    /// <summary>The same where channels may differ. A list by position is of the channels, or else of the devices.</summary>
    public double[] ChannelValues(Field field, double fallback)
    {
        var values = field.Values(Channels, fallback);
        var isByDevice = layout.HasTies && values.Length == layout.DeviceCount;
        return isByDevice ? Lists.Of(layout.Channels, channel => values[layout.DeviceOf(channel)]) : values;
    }

    /// <summary>A schedule's table with a row for each step and a column for each device, row by row. Null for anything else.</summary>
    private double[]? BySteps(Field field, double? ifNull)
    {
        var mayBeATable = problem.Prior.Source.Schedule is not null && field.Value.ValueKind is JsonValueKind.String or JsonValueKind.Array;
        if (!mayBeATable || field.Table(TableKind.Matrix, ifNull) is not { Values.ColumnCount: > 1 } table)
        {
            return null;
        }

        var ofSteps = Array.FindIndex([.. table.ColumnNames ?? []], IsTheStep);
        if (table.Values.RowCount == 1 && ofSteps < 0)
        {
            return null;
        }

        var steps = ofSteps < 0 ? table.RowLabels : [.. table.Values.Column(ofSteps).Select(step => Invariant($"{step}"))];
        var areNumbers = steps?.All(step => double.TryParse(step, CultureInfo.InvariantCulture, out _)) == true;
        if (areNumbers && !Binding.IsNumbering(steps!))
        {
            throw field.Fault($"must list its steps in order, from 1");
        }

        table = table.PickColumns(Lists.Where(table.Values.ColumnCount, column => column != ofSteps));
        var rows = table.Values.RowCount;
        var columns = table.Values.ColumnCount;
        return rows == layout.Steps && columns == layout.DeviceCount
            ? field.Placing(() => field.Binding().Columns(table, Devices.Names)).Values.ToRowMajorArray()
            : throw field.Fault($"is {rows} × {columns}, but needs {layout.Steps} × {layout.DeviceCount}: a row a step, a column a device");
    }

    private bool IsTheStep(string heading) => heading.Equals("step", StringComparison.OrdinalIgnoreCase) && !Devices.KnowsAny([heading]);

    private List<int> SensorsOf(string name) => layout.Map.IsEmpty ? [] : [.. Ties.Find(name).SelectMany(layout.Ties.SensorsOf)];

    private string? OfAChannel(string name) =>
        Channels.Find(name) is [var channel, ..] && layout.Map.NameOf(layout.DeviceOf(channel)) is { } device
            ? $"It is a channel of {Wording.Quote(device)}, which stands for it here."
            : null;
}
