using System.Numerics;
using Parquet;
using Parquet.Schema;

namespace Acuity.Formats;

/// <summary>One column of one group of rows in a Parquet file, and the cells that it goes to.</summary>
internal sealed class ParquetChunk(ParquetRowGroupReader group, DataField field, CellParser parser, int firstRow, int column)
{
    // A double holds whole numbers exactly below this size. Larger ones may be codes, and keep their digits.
    private const double LeastInexact = 1L << 53;

    private static readonly Dictionary<Type, Func<ParquetChunk, Task>> Readers = new()
    {
        [typeof(double)] = chunk => chunk.ReadNumbersAsync<double>(),
        [typeof(float)] = chunk => chunk.ReadNumbersAsync<float>(),
        [typeof(decimal)] = chunk => chunk.ReadNumbersAsync<decimal>(),
        [typeof(long)] = chunk => chunk.ReadNumbersAsync<long>(),
        [typeof(int)] = chunk => chunk.ReadNumbersAsync<int>(),
        [typeof(short)] = chunk => chunk.ReadNumbersAsync<short>(),
        [typeof(sbyte)] = chunk => chunk.ReadNumbersAsync<sbyte>(),
        [typeof(ulong)] = chunk => chunk.ReadNumbersAsync<ulong>(),
        [typeof(uint)] = chunk => chunk.ReadNumbersAsync<uint>(),
        [typeof(ushort)] = chunk => chunk.ReadNumbersAsync<ushort>(),
        [typeof(byte)] = chunk => chunk.ReadNumbersAsync<byte>(),
        [typeof(bool)] = chunk => chunk.ReadAsTextAsync<bool>(truth => truth ? "true" : "false"),
        [typeof(Guid)] = chunk => chunk.ReadAsTextAsync<Guid>(code => code.ToString()),
        [typeof(DateTime)] = chunk => chunk.ReadAsTextAsync<DateTime>(chunk.Format),
        [typeof(ReadOnlyMemory<char>)] = chunk => chunk.ReadTextsAsync(),
    };

    public static bool IsPlain(DataField field) => !field.IsArray && Readers.ContainsKey(field.ClrType);

    public Task ReadAsync() => Readers[field.ClrType](this);

    private Task ReadNumbersAsync<T>()
        where T : struct, INumber<T> => field is TimeDataField clock
        ? ReadAsTextAsync<T>(count => TimeText.Format(new TimeSpan((long)(double.CreateTruncating(count) * TicksIn(clock)))))
        : ReadValuesAsync<T>(Put);

    private static double TicksIn(TimeDataField clock) => clock.Precision switch
    {
        TimeUnitPrecision.Millis => TimeSpan.TicksPerMillisecond,
        TimeUnitPrecision.Micros => TimeSpan.TicksPerMicrosecond,
        _ => 1.0 / TimeSpan.NanosecondsPerTick,
    };

    private void Put<T>(int row, T value)
        where T : struct, INumber<T>
    {
        var number = double.CreateTruncating(value);
        parser.Numbers[row, column] = number;
        if (Math.Abs(number) >= LeastInexact && value is long or ulong)
        {
            Put(row, Invariant($"{value}"));
        }
    }

    private void Put(int row, string text) => parser.Parse(text, text, row, column);

    private string Format(DateTime time) => field.SchemaElement?.LogicalType?.TIMESTAMP?.IsAdjustedToUTC == true
        ? Invariant($"{time:yyyy-MM-dd} {TimeText.Format(time.TimeOfDay)}Z")
        : TimeText.Format(time);

    private Task ReadAsTextAsync<T>(Func<T, string> format)
        where T : struct
    {
        Dictionary<T, string> texts = [];
        return ReadValuesAsync<T>((row, value) =>
        {
            if (!texts.TryGetValue(value, out var text))
            {
                text = format(value);
                texts[value] = text;
            }

            Put(row, text);
        });
    }

    private async Task ReadTextsAsync()
    {
        var texts = new string?[group.RowCount];
        await group.ReadAsync(field, texts.AsMemory()).ConfigureAwait(false);
        foreach (var (row, text) in texts.Index())
        {
            Put(firstRow + row, text?.Trim() ?? "");
        }
    }

    private async Task ReadValuesAsync<T>(Action<int, T> put)
        where T : struct
    {
        if (!field.IsNullable)
        {
            var all = new T[group.RowCount];
            await group.ReadAsync(field, all.AsMemory()).ConfigureAwait(false);
            for (var row = 0; row < all.Length; row++)
            {
                put(firstRow + row, all[row]);
            }

            return;
        }

        var some = new T?[group.RowCount];
        await group.ReadAsync<T>(field, some.AsMemory()).ConfigureAwait(false);
        for (var row = 0; row < some.Length; row++)
        {
            parser.Numbers[firstRow + row, column] = double.NaN;
            if (some[row] is { } value)
            {
                put(firstRow + row, value);
            }
        }
    }
}
