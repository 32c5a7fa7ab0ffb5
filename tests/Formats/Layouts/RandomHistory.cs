namespace Acuity.Tests.Formats;

/// <summary>Readings of a few stations on whole hours, with some hours skipped and some gaps.</summary>
internal sealed class RandomHistory
{
    private static readonly string[][] Namings =
        [["north", "east", "south", "west", "Zürich"], ["02004", "02011", "10384", "00044", "7"], ["Oak Hill", "B-2", "c_3", "D4", "Elm"]];

    public RandomHistory(Random random)
    {
        Names = Namings[random.Next(Namings.Length)][..random.Next(2, 6)];
        var start = new DateTime(random.Next(1975, 2040), 1, 1).AddHours(random.Next(3) == 0 ? -20 : random.Next(8000));
        var hours = Enumerable.Range(0, random.Next(40, 80)).Where(hour => hour < 2 || random.Next(10) > 0);
        Times = [.. hours.Select(hour => start.AddHours(hour))];

        // One station has no gaps, so that every layout has every time.
        double Reading(int station) => station > 0 && random.Next(15) == 0 ? double.NaN : (random.NextDouble() * 30) - 5;
        Values = [.. Times.Select(_ => Names.Select((_, station) => Math.Round(Reading(station), 2)).ToArray())];
    }

    public string[] Names { get; }

    public DateTime[] Times { get; }

    /// <summary>By time, then by station.</summary>
    public double[][] Values { get; }

    public IEnumerable<int> Stations => Enumerable.Range(0, Names.Length);

    public IEnumerable<int> Rows => Enumerable.Range(0, Times.Length);

    public object? Cell(int row, int station) => double.IsNaN(Values[row][station]) ? null : Values[row][station];

    /// <summary>The stations may come in any order, since a file's own order is kept.</summary>
    public void AssertSame(Func<Table> read, string how)
    {
        var fault = Record.Exception(() =>
        {
            var table = read();
            Assert.Equal(Names.Order(StringComparer.Ordinal), table.ColumnNames!.Order(StringComparer.Ordinal));
            Assert.Equal(Times, table.Times);
            var columns = table.ColumnNames!.ToList();
            Assert.All(Stations, k => Assert.Equal(Values.Select(row => row[k]), table.Values.Column(columns.IndexOf(Names[k]))));
        });
        Assert.True(fault is null, $"{how}: {fault}");
    }
}
