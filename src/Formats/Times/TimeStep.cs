namespace Acuity.Formats;

/// <summary>A step of time as an option gives it, such as 10min, 1h or 1d.</summary>
internal static partial class TimeStep
{
    // Clocks that are all within this share of a step from its multiples are early or late for them.
    private const double ClockSlack = 0.1;

    private const double LongestDays = 36_600;

    private static readonly (string Name, long Ticks)[] Units =
        [("d", TimeSpan.TicksPerDay), ("h", TimeSpan.TicksPerHour), ("min", TimeSpan.TicksPerMinute), ("s", TimeSpan.TicksPerSecond)];

    public static bool IsOne(string text) => Form().IsMatch(text.Trim());

    public static TimeSpan Parse(string text, string place)
    {
        var match = Form().Match(text.Trim());
        Require.That(match.Success, place, $"must be a step of time such as 30s, 10min, 1h or 1d, but is {Wording.Quote(text)}");
        var count = match.Groups["count"].Success ? double.Parse(match.Groups["count"].Value, CultureInfo.InvariantCulture) : 1;
        var ticks = count * Array.Find(Units, unit => unit.Name.Equals(match.Groups["unit"].Value, StringComparison.OrdinalIgnoreCase))
            .Ticks;
        Require.That(ticks is >= 1 and <= LongestDays * TimeSpan.TicksPerDay, place, $"must be above 0, and at most a century");
        return TimeSpan.FromTicks((long)ticks);
    }

    /// <summary>The nearest whole number of the largest unit that about fits, as an option would give it.</summary>
    public static string Suggest(TimeSpan step)
    {
        var (name, ticks) = Units.FirstOrDefault(unit => step.Ticks >= (1 - ClockSlack) * unit.Ticks, Units[^1]);
        return Invariant($"{Math.Max(1, Math.Round(step.Ticks / (double)ticks))}{name}");
    }

    /// <summary>Gives the start of the step that a time falls in. A clock that is a little early for a step counts towards it.</summary>
    /// <param name="times">The ticks of all times that will be asked for.</param>
    /// <param name="step">The step.</param>
    public static Func<long, long> Starts(IEnumerable<long> times, TimeSpan step)
    {
        long Past(long ticks) => ((ticks % step.Ticks) + step.Ticks) % step.Ticks;
        var slack = (long)(ClockSlack * step.Ticks);
        var lead = times.All(ticks => Past(ticks + slack) <= 2 * slack) ? slack : 0;
        return ticks => Math.Min(ticks + lead - Past(ticks + lead), Math.Max(ticks, DateTime.MaxValue.Ticks));
    }

    [GeneratedRegex(
        @"^(?<count>[0-9]{1,9}(\.[0-9]{1,9})?)?\s*(?<unit>d|h|min|s)(ays?|ours?|r|utes?|ec|econds?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Form();
}
