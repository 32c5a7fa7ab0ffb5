namespace Acuity.Formats;

/// <summary>The values of a time coordinate, whose units read like "hours since 1970-01-01", in its calendar.</summary>
/// <param name="Scale">Dates, or plain numbers where the units are not understood.</param>
/// <param name="Moments">One for each of its values.</param>
/// <param name="Calendar">The calendar, where its dates are no real ones.</param>
internal sealed partial record CfTime(TimeScale Scale, Moment[] Moments, ModelCalendar? Calendar = null)
{
    private const int MonthsInAYear = 12;
    private const int DaysInAMonth = 30;

    // Counts further from their origin than this many ticks, about 10,000 years, are no times.
    private const double MostTicks = 3.2e18;

    private static readonly (string Names, double Ticks)[] UnitLengths =
    [
        ("week", 7 * TimeSpan.TicksPerDay),
        ("d day", TimeSpan.TicksPerDay),
        ("h hr hour", TimeSpan.TicksPerHour),
        ("min minute", TimeSpan.TicksPerMinute),
        ("s sec second", TimeSpan.TicksPerSecond),
        ("ms msec millisec millisecond", TimeSpan.TicksPerMillisecond),
        ("us microsec microsecond", TimeSpan.TicksPerMicrosecond),
        ("ns nanosec nanosecond", 1.0 / TimeSpan.NanosecondsPerTick),
    ];

    public static bool IsTime(CfVariable variable) =>
        variable.Text("axis") == "T" || variable.Text("standard_name") == "time" || HasOrigin(variable);

    public static bool HasOrigin(CfVariable variable) => Units().IsMatch(variable.Text("units"));

    /// <summary>The ticks in a unit of fixed length, such as "hours"; null for any other.</summary>
    public static double? TicksIn(string unit)
    {
        string[] forms = [unit, unit.TrimEnd('s', 'S')];
        var known = Array.FindAll(UnitLengths, each => each.Names.Split(' ').Intersect(forms, StringComparer.OrdinalIgnoreCase).Any());
        return known.Length > 0 ? known[0].Ticks : null;
    }

    public static CfTime? Read(CfVariable variable)
    {
        if (variable.ReadNumbers is null)
        {
            var written = Array.ConvertAll(variable.Labels(), text => TimeText.Parse(text));
            Moment Universal(WrittenTime time) => new(time.Local.Ticks - (Zones.OffsetAt(time.Zone, time.Local)?.Ticks ?? 0));
            return written.Contains(null) ? null : new CfTime(TimeScale.Dates, [.. written.Select(time => Universal(time!.Value))]);
        }

        var counts = variable.Unpack();
        var numbers = Array.ConvertAll(counts, count => double.IsFinite(count) ? new Moment(Number: count) : Moment.None);
        return Dates(variable, counts) ?? new CfTime(TimeScale.Numbers, numbers);
    }

    /// <summary>With real dates, where each of these has one; null for dates that no calendar here can hold.</summary>
    public CfTime? Real()
    {
        bool IsReal(long ticks) => ticks >= 0 && ticks <= DateTime.MaxValue.Ticks;
        var timed = Moments.Where(moment => moment != Moment.None);
        if (Calendar is null)
        {
            return timed.All(moment => IsReal(moment.Ticks)) ? this : null;
        }

        // A year without a leap day is a real year with one day missing.
        bool HasRealYear(Moment moment) => moment.Ticks >= 0 && Calendar.Split(moment.Ticks).Year < DateTime.MaxValue.Year;
        if (Calendar != ModelCalendar.NoLeap || !timed.All(HasRealYear))
        {
            return this;
        }

        Moment Dated(Moment moment)
        {
            var (year, month, day, clock) = Calendar.Split(moment.Ticks);
            return moment with { Ticks = (new DateTime(year, month, day) + clock).Ticks };
        }

        return this with { Moments = Array.ConvertAll(Moments, moment => moment == Moment.None ? moment : Dated(moment)), Calendar = null };
    }

    private static CfTime? Dates(CfVariable variable, double[] counts)
    {
        var units = Units().Match(variable.Text("units"));
        var origin = Origin().Match(units.Groups["origin"].Value);
        var zone = origin.Groups["zone"].Value;
        if (!origin.Success || CfCalendar.Named(variable.Text("calendar")) is not { } calendar
            || (zone.Length > 0 ? Zones.OffsetAt(zone, default) : TimeSpan.Zero) is not { } offset)
        {
            return null;
        }

        double Part(string name, double usual) =>
            origin.Groups[name].Success ? double.Parse(origin.Groups[name].Value, CultureInfo.InvariantCulture) : usual;
        var clock = TimeSpan.FromHours(Part("hour", 0)) + TimeSpan.FromMinutes(Part("minute", 0)) + TimeSpan.FromSeconds(Part("second", 0));
        long? Start(int monthsLater)
        {
            var month = (int)Part("month", 1) - 1 + monthsLater;
            var years = (int)Math.Floor(month / (double)MonthsInAYear);
            var day = calendar.DayNumber((int)Part("year", 0) + years, month - (years * MonthsInAYear) + 1, (int)Part("day", 1));
            return (day * TimeSpan.TicksPerDay) + (clock - offset).Ticks;
        }

        var filled = Lists.Where(counts.Length, k => double.IsFinite(counts[k]));
        var ticks = Ticks(counts.Pick(filled), units.Groups["unit"].Value, variable, Start);
        if (ticks is null || ticks.Contains(null))
        {
            return null;
        }

        var moments = Lists.Of(counts.Length, _ => Moment.None);
        foreach (var (k, index) in filled.Index())
        {
            moments[index] = new Moment(ticks[k]!.Value);
        }

        return new CfTime(TimeScale.Dates, moments, calendar.Model);
    }

    /// <summary>Months and years have no fixed length. They are counted in the calendar, as their writers mean them.</summary>
    private static long?[]? Ticks(double[] counts, string unit, CfVariable variable, Func<int, long?> start)
    {
        var months = unit.ToUpperInvariant().TrimEnd('S') switch { "MONTH" => 1, "YEAR" or "YR" => MonthsInAYear, _ => 0 };
        var length = TicksIn(unit) ?? (months * DaysInAMonth * (double)TimeSpan.TicksPerDay);
        var largest = counts.Select(Math.Abs).DefaultIfEmpty().Max();
        if (length == 0 || largest * length > MostTicks)
        {
            return null;
        }

        if (months > 0)
        {
            long Rest(double count) => (long)Math.Round((count - Math.Floor(count)) * DaysInAMonth) * TimeSpan.TicksPerDay;
            return Array.ConvertAll(counts, count => start((int)Math.Floor(count * months)) + Rest(count * months));
        }

        var error = variable.Type is { Kind: 'f', Size: 4 }
            ? MathF.BitIncrement((float)largest) - (float)largest
            : TimeNumbers.WrittenError(counts);
        var first = start(0);
        return Array.ConvertAll(TimeNumbers.Ticks(counts, length, error), ticks => first + ticks);
    }

    [GeneratedRegex(@"^(?<unit>\w+)\s+(since|after|from)\s+(?<origin>.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex Units();

    [GeneratedRegex(
        @"^(?<year>-?[0-9]{1,4})([-/](?<month>[0-9]{1,2})([-/](?<day>[0-9]{1,2}))?)?"
            + @"([ T_]+(?<hour>[0-9]{1,2})(:(?<minute>[0-9]{1,2})(:(?<second>[0-9]{1,2}(\.[0-9]*)?))?)?)?(\s+0:00)?\s*(?<zone>\S*)$")]
    private static partial Regex Origin();
}
