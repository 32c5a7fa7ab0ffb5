namespace Acuity.Formats;

/// <summary>Brings a file's times to UTC. A row's zone is that of its time, or else in a column of zones, or else the usual one.</summary>
internal sealed class RowZones(Cells cells, int? column, string usual)
{
    // Each zone as it is written, with the first row that has it.
    private readonly Dictionary<string, int> seen = [];

    public bool AreApplied => seen.Keys.Any(zone => zone.Length > 0 && Zones.IsKnown(zone));

    /// <summary>A column of zones is named as one, or stands right after a time and holds nothing else.</summary>
    public static bool IsZoneColumn(Cells cells, int column)
    {
        if (Vocabulary.ZoneHeading().IsMatch(cells.Heading(column)))
        {
            // Numbers under TZ alone are as likely to be Tanzania's.
            return cells.HasWords(column)
                || (cells.Heading(column) != "TZ" && cells.DistinctNumbers(column).All(number => Zones.OfNumber(number) is not null));
        }

        var isUnnamedText = column > 0 && cells.Heading(column).Length == 0 && cells.HasWords(column);
        return isUnnamedText
            && TimeText.IsTime(cells.Text(0, column - 1))
            && cells.DistinctTexts(column).All(zone => zone.Length > 1 && Zones.IsKnown(zone));
    }

    public long UniversalTicks(WrittenTime time, int row)
    {
        var zone = time.Zone.Length > 0 ? time.Zone : InColumn(row) ?? usual;
        seen.TryAdd(zone, row);
        var offset = zone.Length == 0 ? null : Zones.OffsetAt(zone, time.Local);
        return Math.Clamp(time.Local.Ticks - (offset?.Ticks ?? 0), 0, DateTime.MaxValue.Ticks);
    }

    /// <summary>A zone that is not known does no harm while it is the only one.</summary>
    public void Say(Remarks remarks)
    {
        string[] named = [.. seen.Keys.Where(zone => zone.Length > 0)];
        if (Array.Find(named, zone => !Zones.IsKnown(zone)) is { } unknown)
        {
            Require.That(
                named.Length == 1,
                $"{cells.Path}, {cells.RowPlace(seen[unknown])}",
                $"the zone {Wording.Quote(unknown)} is not known, and the file has others. Write it as an offset, such as +05:30");
            remarks.Notes.Add($"{cells.Path}: the zone {Wording.Quote(unknown)} is not known, so the times are taken as written.");
            return;
        }

        if (named.Length == 0)
        {
            return;
        }

        remarks.Notes.Add($"{cells.Path}: the times are in UTC, from {Wording.List(named.Select(Describe))}.");
        if (seen.TryGetValue("", out var bare))
        {
            remarks.Warnings.Add($"{cells.Path}, {cells.RowPlace(bare)}: some times have no zone though others do, and are taken as UTC.");
        }

        if (named.Length > 1 && named.Any(Zones.IsAmbiguous))
        {
            var taken = Wording.List(named.Where(Zones.IsAmbiguous).Select(Describe));
            remarks.Warnings.Add($"{cells.Path}: zones whose names mean others elsewhere are taken as {taken}.");
        }
    }

    private static string Describe(string zone) => zone.All(char.IsAsciiLetter) && Zones.OffsetAt(zone, default) is { Ticks: not 0 } offset
        ? $"{zone} ({Zones.Format(offset)})"
        : zone;

    private string? InColumn(int row)
    {
        if (column is not { } zones || cells.Text(row, zones).Length == 0)
        {
            return null;
        }

        var number = cells.Numbers[row, zones];
        return double.IsNaN(number) ? cells.Text(row, zones) : Zones.OfNumber(number) ?? cells.Text(row, zones);
    }
}
