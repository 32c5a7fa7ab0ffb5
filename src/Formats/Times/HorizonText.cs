namespace Acuity.Formats;

/// <summary>A horizon as an option or a problem file gives it: a number of rows, a span such as 90d, or none.</summary>
internal static class HorizonText
{
    public static Horizon Parse(string text, string place)
    {
        if (text.Trim().Equals("none", StringComparison.OrdinalIgnoreCase))
        {
            return Horizon.None;
        }

        if (int.TryParse(text, CultureInfo.InvariantCulture, out var rows) && rows > 0)
        {
            return Horizon.Of(rows);
        }

        Require.That(
            TimeStep.IsOne(text),
            place,
            $"must be a number of rows such as 365, a span of time such as 90d or 12h, or none, but is {Wording.Quote(text)}");
        return Horizon.Of(TimeStep.Parse(text, place));
    }
}
