namespace Acuity.Formats;

/// <summary>Dates that are written as one number: packed as 20200131, or counted from an origin.</summary>
internal static class TimeNumbers
{
    // The ranges in which a plain number is taken for a spreadsheet's days or for Unix seconds: about 1955, or 1973, to 2100.
    private const double FirstSerialDay = 20_000;
    private const double LastSerialDay = 73_000;
    private const double FirstUnixSecond = 1e8;
    private const double LastUnixSecond = 4.1e9;

    // A rounded time is put back on a step that is at least this many times its error.
    private const int LeastErrorsInAStep = 4;
    private const int MostDecimals = 10;

    // Fewer times than this in a header could as well be the numbers of stations.
    private const int LeastTimes = 5;

    private static readonly string[] PackedFormats = ["yyyyMM", "yyyyMMdd", "yyyyMMddHH", "yyyyMMddHHmm", "yyyyMMddHHmmss"];
    private static readonly DateTime SerialOrigin = new(1899, 12, 30);
    private static readonly int[] UsualStepSeconds = [3600, 1800, 900, 600, 300, 60, 1];

    private static readonly (string Name, double PerSecond)[] UnixUnits =
        [("seconds", 1), ("milliseconds", 1e3), ("microseconds", 1e6), ("nanoseconds", 1e9)];

    /// <summary>Some numbers as dates, with their form; or null. A number such as 43831 is a day only under a time's heading.</summary>
    public static (DateTime[] Times, string Form)? Read(double[] numbers, string heading)
    {
        bool AllWithin(double least, double most) => numbers.All(number => number >= least && number <= most);
        if (numbers.All(number => Unpack(number) is not null))
        {
            return (Array.ConvertAll(numbers, number => Unpack(number)!.Value), "dates packed into numbers");
        }

        if (Vocabulary.TimeWord().IsMatch(heading) && AllWithin(FirstSerialDay, LastSerialDay))
        {
            var ticks = Ticks(numbers, TimeSpan.TicksPerDay, WrittenError(numbers));
            return (Array.ConvertAll(ticks, SerialOrigin.AddTicks), "a spreadsheet's days");
        }

        var (name, perSecond) = Array.Find(UnixUnits, unit => AllWithin(FirstUnixSecond * unit.PerSecond, LastUnixSecond * unit.PerSecond));
        if (name is null)
        {
            return null;
        }

        long Microseconds(double count) => (long)Math.Round(count / perSecond * TimeSpan.MicrosecondsPerSecond);
        var times = Array.ConvertAll(numbers, count => DateTime.UnixEpoch.AddTicks(Microseconds(count) * TimeSpan.TicksPerMicrosecond));
        return (times, $"Unix {name}");
    }

    /// <summary>A date packed into one number, as 20200131 or 2020013124.</summary>
    public static DateTime? Unpack(double number)
    {
        var text = number.ToString("R", CultureInfo.InvariantCulture);
        if (text.Length % 2 == 1 || text is not (['1', '8' or '9', ..] or ['2', '0', ..]))
        {
            return null;
        }

        var dateLength = PackedFormats[1].Length;
        var isMidnight = text.Length > dateLength && text[dateLength..].TrimEnd('0') == "24";
        var plain = isMidnight ? text[..dateLength] : text;
        var isDate = DateTime.TryParseExact(plain, PackedFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date);
        return isDate ? date.AddDays(isMidnight ? 1 : 0) : null;
    }

    /// <summary>Whether whole numbers in a header are years that go on in equal steps, or dates such as 20200131.</summary>
    public static bool AreTimes(string[] names)
    {
        if (names.Length < LeastTimes)
        {
            return false;
        }

        if (!names.All(Vocabulary.Year().IsMatch))
        {
            return names.All(name => NumberStyle.Point.TryParse(name, out var number) && Unpack(number) is not null);
        }

        var years = Array.ConvertAll(names, name => int.Parse(Vocabulary.Year().Match(name).Groups[1].Value, CultureInfo.InvariantCulture));
        return years.Zip(years.Skip(1), (before, after) => after - before).Distinct().Count() == 1;
    }

    /// <summary>The most by which rounding to their last decimal can have moved the numbers.</summary>
    public static double WrittenError(double[] numbers)
    {
        var decimals = Enumerable.Range(0, MostDecimals)
            .FirstOrDefault(places => numbers.All(number => Math.Round(number, places) == number), MostDecimals);
        return Math.Pow(10, -decimals) / 2;
    }

    /// <summary>
    /// Counts of a unit as ticks. They are put on the longest usual step that all of them are within their error of, so that
    /// 0.04167 days are an hour, and otherwise on milliseconds.
    /// </summary>
    public static long[] Ticks(double[] counts, double ticksPerUnit, double error)
    {
        var slack = Math.Max(error * ticksPerUnit, TimeSpan.TicksPerMillisecond);
        bool Fits(long step) => step >= LeastErrorsInAStep * slack
            && counts.All(count => Math.Abs(Math.IEEERemainder(count * ticksPerUnit, step)) <= slack);
        var steps = UsualStepSeconds.Select(seconds => seconds * TimeSpan.TicksPerSecond);
        var grain = steps.FirstOrDefault(Fits, TimeSpan.TicksPerMillisecond);
        return Array.ConvertAll(counts, count => (long)Math.Round(count * ticksPerUnit / grain) * grain);
    }
}
