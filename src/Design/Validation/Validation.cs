namespace Acuity.Design;

/// <summary>The error that the filter really makes with a design, as a ratio to the bound.</summary>
public sealed record Validation
{
    /// <summary>The measured ratio, or null where it cannot be judged.</summary>
    public double? Ratio { get; init; }

    /// <summary>The lower end of an interval of about 95% for the true ratio.</summary>
    public double? Lower { get; init; }

    /// <summary>The upper end of that interval.</summary>
    public double? Upper { get; init; }

    /// <summary>The number of rows or fresh members on which the error was measured.</summary>
    public int Samples { get; init; }

    /// <summary>How the error was measured or, without a ratio, why it was not.</summary>
    public required string Note { get; init; }

    /// <summary>After forward tests: the period ahead that the figures are for. Otherwise null.</summary>
    public Horizon? Horizon { get; internal init; }

    /// <summary>After twin runs of a schedule: the step, from 1, at which their error was worst. Otherwise null.</summary>
    internal int? Step { get; init; }

    /// <summary>The forward tests, in order of time. Otherwise empty.</summary>
    internal IReadOnlyList<TestedPeriod> Record { get; init; } = [];

    /// <summary>Whether both hold the same figures, words and tests.</summary>
    public bool Equals(Validation? other) => other is not null && Figures() == other.Figures() && Record.SequenceEqual(other.Record);

    /// <inheritdoc/>
    public override int GetHashCode() => Figures().GetHashCode();

    internal static Validation Exact(double ratio, string note) => new() { Ratio = ratio, Lower = ratio, Upper = ratio, Note = note };

    private (double?, double?, double?, int, string, Horizon?, int?) Figures() => (Ratio, Lower, Upper, Samples, Note, Horizon, Step);
}

/// <summary>How a design from the rows before some time fared on those that followed.</summary>
/// <param name="From">The time of the first row that followed.</param>
/// <param name="To">That of the last.</param>
/// <param name="Ratio">Its error there, in the terms of <see cref="Validation.Ratio"/>.</param>
/// <param name="Allowance">What it was to stay within. Where the tests set a margin, that is by the margin of the others alone.</param>
internal sealed record TestedPeriod(DateTime From, DateTime To, double Ratio, double Allowance)
{
    /// <summary>Whether it stayed within that.</summary>
    public bool Held => Ratio <= Allowance;
}

/// <summary>A design for a bound that was tightened until its true error is likely to meet the original one.</summary>
/// <param name="Design">The calibrated design, or the plain one where no tightening got there. Its ratio is to the original bound.</param>
/// <param name="Validation">The error of that design.</param>
/// <param name="Succeeded">Whether the promise can be made.</param>
/// <param name="Tightening">The factor on the bound for which the design was made, at most 1.</param>
/// <param name="ExtraCost">The cost above that of the plain design.</param>
/// <param name="Note">The outcome, in a user's terms.</param>
public sealed record Calibration(
    SensorDesign Design, Validation Validation, bool Succeeded, double Tightening, double ExtraCost, string Note)
{
    /// <summary>The chance that was asked for.</summary>
    public double Confidence { get; init; }

    /// <summary>Under a budget or a count: the multiple of the bound that the true error meets with that chance.</summary>
    public double? PromisedScale { get; init; }
}
