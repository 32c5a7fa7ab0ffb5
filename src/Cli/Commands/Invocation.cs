namespace Acuity.Cli;

/// <summary>One run of a command. Options arrive as text and are parsed here, so that no culture changes how a number is read.</summary>
internal sealed class Invocation(IReadOnlyDictionary<Symbol, object?> given, Terminal terminal, CancellationToken cancellation)
{
    /// <summary>Takes the report in place of the terminal, where another program is calling.</summary>
    public Action<Report>? Receiver { get; init; }

    /// <summary>What was asked, and what has been read for it.</summary>
    public required Origin Origin { get; init; }

    public Terminal Terminal => terminal;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The files read so far, the main one first. No output may replace one.</summary>
    public List<string> Inputs { get; } = [];

    /// <summary>Writes what --out names.</summary>
    public OutputFiles Output => new(OutputOptions.Name, Inputs);

    /// <summary>What the user has been warned of so far.</summary>
    public List<string> Warnings { get; } = [];

    public static double Number(string text, string place, double least, double most)
    {
        // Fortran writes an exponent with a D, and C writes infinity as inf.
        var plain = text.Trim().ToLowerInvariant().Replace('d', 'e').Replace('−', '-');
        if (plain.EndsWith("inf", StringComparison.Ordinal))
        {
            plain += "inity";
        }

        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? Require.Between(value, least, most, place)
            : throw new InputException(place, $"must be a number such as 2.5, but is {Wording.Quote(text)}");
    }

    public T? Get<T>(Option<T> option) => given.GetValueOrDefault(option) is T value ? value : default;

    public T? Get<T>(Argument<T> argument) => given.GetValueOrDefault(argument) is T value ? value : default;

    public bool Has(Option option) => given.ContainsKey(option);

    public double? Number(Option<string> option, double least, double most) =>
        Get(option) is { } text ? Number(text, option.Name, least, most) : null;

    public double? Positive(Option<string> option) =>
        Number(option, double.NegativeInfinity, double.PositiveInfinity) is { } value ? Require.Positive(value, option.Name) : null;

    public int? Count(Option<string> option, int least, int most)
    {
        var value = Number(option, least, most);
        Require.That(double.IsInteger(value ?? 0), option.Name, $"must be a whole number, but is {value}");
        return (int?)value;
    }

    /// <summary>The value of an option whose form lists the choices, as in yes|no.</summary>
    public string? Choice(ValueOption option) => Get(option) is { } text
        ? Array.Find(option.Choices, name => name.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(option.Name, $"must be one of {string.Join(", ", option.Choices)}, but is {Wording.Quote(text)}")
        : null;

    public T? Choice<T>(ValueOption option)
        where T : struct => Choice(option) is { } name ? Enum.Parse<T>(name, ignoreCase: true) : null;

    public void Warn(params IEnumerable<string?> warnings)
    {
        foreach (var warning in warnings.OfType<string>().Where(warning => !Warnings.Contains(warning)))
        {
            Warnings.Add(warning);
            terminal.Warn(Flags.After(warning));
        }
    }

    /// <summary>The items, for as long as the run is not interrupted.</summary>
    public IEnumerable<T> Interruptibly<T>(IEnumerable<T> items)
    {
        foreach (var item in items)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return item;
        }
    }

    /// <summary>A fault that the library met after reading knows no file, so it is given the main one.</summary>
    public string Locate(InputException fault)
    {
        var message = fault.Message;
        var isPlaced = message[0] is '-' or '`' || Inputs.Exists(file => message.Contains(file, StringComparison.Ordinal));
        return isPlaced || Inputs.Count == 0 ? message : $"{Inputs[0]}, {message}";
    }
}
