namespace Acuity.Formats;

/// <summary>Reads the fields that hold many numbers: matrices and vectors, given inline, by name or as the path of a table.</summary>
internal static class NumbersField
{
    public static Matrix<double> Matrix(this Field field) => field.Table().Values;

    /// <summary>A number, an array of numbers (one column), an array of rows, or the path of a table.</summary>
    public static Table Table(this Field field, TableKind kind = TableKind.Matrix, double? ifNull = null, TableOptions? options = null)
    {
        if (field.AsNumber() is { } number)
        {
            return new Table(Matrix<double>.Build.Dense(1, 1, number));
        }

        return field.Value.ValueKind switch
        {
            JsonValueKind.String when field.Text() is "NaN" or "Infinity" or "-Infinity" => throw field.Mismatch("a finite number"),
            JsonValueKind.String => field.Context.Table(field.Path, [field.Text()], kind, options),
            JsonValueKind.Array when field.Value.GetArrayLength() > 0 => new Table(Inline(field, ifNull)),
            _ => throw field.Mismatch("a number, an array of them, or the path of a table"),
        };
    }

    /// <summary>One row or one column, with its labels in <see cref="Formats.Table.RowLabels"/>.</summary>
    public static Table Column(this Field field, double? ifNull = null)
    {
        var table = field.Table(TableKind.Matrix, ifNull);
        var values = table.Values;
        if (values is { RowCount: > 1, ColumnCount: > 1 })
        {
            var mayBeDecimals = values.ColumnCount == 2 && field.Value.ValueKind == JsonValueKind.String;
            var hint = mayBeDecimals ? ". If its commas are decimal marks, say `decimal: comma`" : "";
            throw field.Fault($"is {values.RowCount} × {values.ColumnCount}, but must be one row or one column{hint}");
        }

        return values.ColumnCount == 1 ? table : new Table(values.Transpose()) { RowLabels = table.ColumnNames };
    }

    /// <summary>Values for sensors or states: one for all, one for each by position, or by name in an object or a labelled table.</summary>
    /// <param name="field">The field.</param>
    /// <param name="items">The sensors or the states.</param>
    /// <param name="fallback">The value of those that are not named.</param>
    /// <param name="ifNull">What null stands for, where it is allowed.</param>
    public static double[] Values(this Field field, NamedValues items, double fallback, double? ifNull = null)
    {
        if (field.Value.ValueKind == JsonValueKind.Object)
        {
            var entries = field.Entries();
            var numbers = entries.ConvertAll(entry => entry.Value.NumberOr(ifNull));
            return field.Placing(() => items.Bind(entries.ConvertAll(entry => entry.Key), numbers, fallback, field.Place));
        }

        var column = field.Column(ifNull);
        var values = column.Values.ToColumnMajorArray();
        var isNamedByHeader = values.Length == 1 && column.ColumnNames is { } header && items.KnowsAny(header);
        var names = isNamedByHeader ? column.ColumnNames : column.RowLabels;
        if (names is null)
        {
            return values;
        }

        // Labels such as north@2 hold a name, but say more than it.
        if (!names.Any(name => name.Contains('@', StringComparison.Ordinal)))
        {
            names = field.Binding().Resolve(names, items.Known);
        }

        var onlyNumbers = Binding.IsNumbering(names) && Binding.IsNumbering(items.Names) && items.Fits(values.Length);
        if (items.KnowsAny(names) && !onlyNumbers)
        {
            return field.Placing(() => items.Bind(names, values, fallback, field.Place));
        }

        if ((!items.Fits(values.Length) || items.Hint?.Invoke(names[0]) is not null) && !Binding.IsNumbering(names))
        {
            return field.Placing<double[]>(() => throw items.Unknown(names[0], field.Place));
        }

        field.Binding().SayPositionCounts(names, items.Names, "value");
        return values;
    }

    /// <summary>The items that an array of names means.</summary>
    public static int[] Indices(this Field field, NamedValues items)
    {
        string[] names = [.. field.Items().SelectMany(item => item.Value.ValueKind == JsonValueKind.Array ? [item.Text()] : item.Texts())];
        return field.Placing(() => names.SelectMany(name => items.Require(name, field.Place)).ToArray());
    }

    /// <summary>A square matrix with both axes in the order of the expected names.</summary>
    public static Table Square(this Field field, IReadOnlyList<string>? expected = null) =>
        field.Bound((binding, table) => binding.Square(table, expected));

    /// <summary>
    /// A matrix with its rows and columns in the order of the expected names. A flat array is one row where only that fits.
    /// </summary>
    public static Table Rectangle(this Field field, IReadOnlyList<string>? rows, IReadOnlyList<string>? columns, int width) =>
        field.Bound((binding, table) =>
        {
            var isFlat = table.Values.ColumnCount == 1 && table.Values.RowCount == width && width > 1;
            var isSwapped = Binding.Share(table.RowLabels, columns) && !Binding.Share(table.ColumnNames, columns)
                && Binding.Share(table.ColumnNames, rows) && !Binding.Share(table.RowLabels, rows);
            var upright = isFlat || isSwapped
                ? new Table(table.Values.Transpose()) { ColumnNames = table.RowLabels, RowLabels = table.ColumnNames }
                : table;
            return binding.Columns(binding.Rows(upright, rows), columns);
        });

    private static Table Bound(this Field field, Func<Binding, Table, Table> bind)
    {
        var table = field.Table();
        return field.Placing(() => bind(field.Binding(), table));
    }

    private static Matrix<double> Inline(Field field, double? ifNull)
    {
        var value = field.Value;
        var isNested = value[0].ValueKind == JsonValueKind.Array;
        var width = isNested ? value[0].GetArrayLength() : 1;
        foreach (var (row, item) in value.EnumerateArray().Index())
        {
            if (isNested && (item.ValueKind != JsonValueKind.Array || item.GetArrayLength() != width || width == 0))
            {
                var count = width == 0 ? "" : Invariant($"{width} ");
                throw field.Context.Fault(Invariant($"{field.Path}, row {row + 1}"), $"must be an array of {count}numbers");
            }
        }

        string Place(int at) => isNested
            ? Invariant($"{field.Path}, row {(at / width) + 1}, column {(at % width) + 1}")
            : Invariant($"{field.Path}, value {at + 1}");
        double Number(JsonElement cell, int at) =>
            new Field(cell, field.Path, field.Context).AsNumber() ?? new Field(cell, Place(at), field.Context).NumberOr(ifNull);

        var cells = isNested ? value.EnumerateArray().SelectMany(row => row.EnumerateArray()) : value.EnumerateArray();
        return Matrix<double>.Build.DenseOfRowMajor(value.GetArrayLength(), width, cells.Select(Number).ToArray());
    }
}
