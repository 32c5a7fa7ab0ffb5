namespace Acuity.Formats;

/// <summary>What a table holds, which decides what is allowed in it.</summary>
public enum TableKind
{
    /// <summary>A matrix or a vector. It has no gaps.</summary>
    Matrix,

    /// <summary>One row a member. It has no gaps: a member with a declared one is dropped.</summary>
    Ensemble,

    /// <summary>One row a time and one column a station. It may have gaps.</summary>
    Readings,
}

/// <summary>Resolves what a table leaves ambiguous. By default everything is worked out from the file.</summary>
public sealed record TableOptions
{
    /// <summary>Whether the decimal mark is a comma, not a point.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>Whether a first row made of numbers is a header.</summary>
    public bool? Header { get; init; }

    /// <summary>Whether a first column made of numbers holds labels.</summary>
    public bool? Labels { get; init; }

    /// <summary>Numbers that stand for a gap in readings or in an ensemble, such as −999.</summary>
    public IReadOnlyList<double> Missing { get; init; } = [];

    /// <summary>Texts that stand for such a gap, such as "MM" or "&lt;0.5". A star among other characters is a wildcard.</summary>
    public IReadOnlyList<string> MissingText { get; init; } = [];

    /// <summary>The name of the sheet to read in a workbook. Default: the only one in sight that holds numbers.</summary>
    public string? Sheet { get; init; }

    /// <summary>The array to read in a NetCDF or .npz file, the entry of a zip, or the column of a survey. Default: the only one.</summary>
    public string? Variable { get; init; }

    /// <summary>The stations of a history to take, with the wildcards * and ?. Default: every column that is judged to be one.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>The stations of a history to leave out, with the same wildcards.</summary>
    public IReadOnlyList<string> Drop { get; init; } = [];

    /// <summary>"TIME,SITE,VALUE": the columns of a history with one row a reading. A plus joins several columns into one.</summary>
    public string? LongColumns { get; init; }

    /// <summary>Whether a history's files are its stations, matched by time. A folder or a zip then stands for its files.</summary>
    public bool Join { get; init; }

    /// <summary>Whether a history has one row a station and one column a time.</summary>
    public bool Transpose { get; init; }

    /// <summary>A step of time, such as "10min", "1h" or "1d", onto which a history's readings are averaged.</summary>
    public string? Every { get; init; }

    /// <summary>Whether the day comes first in a date such as 01/02/2020.</summary>
    public bool? DayFirst { get; init; }

    /// <summary>How a history's covariance is estimated where it has gaps. Default: what its problem file says, or likelihood.</summary>
    public GapRule? Gaps { get; init; }

    /// <summary>
    /// "auto" or a weight from 0 to 1, by which the covariance is shrunk towards its diagonal; or "kernel". Default: what its problem file
    /// says; or else "kernel" where places are added, and none where not.
    /// </summary>
    public string? Shrinkage { get; init; }

    /// <summary>Where the stations are, and which places with no history to add. Default: what the files say.</summary>
    public PlaceOptions Places { get; init => field = Require.NotNull(value); } = new();

    /// <summary>Whether the rows are readings to estimate from, of which each counts, and no history to take a covariance of.</summary>
    internal bool AreNewReadings { get; init; }

    /// <summary>Whether a filter runs through the rows, so that they have a meaning even if all are gaps.</summary>
    internal bool AreSteps { get; init; }

    /// <summary>These options with further codes for a gap, each of which may be a number or a text.</summary>
    public TableOptions WithMissing(IEnumerable<string> codes)
    {
        ArgumentNullException.ThrowIfNull(codes);
        List<double> numbers = [.. Missing];
        List<string> texts = [.. MissingText];
        foreach (var code in codes)
        {
            if (!code.Contains(',', StringComparison.Ordinal) && NumberStyle.Point.TryParse(code, out var number))
            {
                numbers.Add(number);
            }
            else
            {
                texts.Add(code);
            }
        }

        return this with { Missing = numbers, MissingText = texts };
    }

    internal CovarianceOptions Estimation()
    {
        var isAutomatic = string.Equals(Shrinkage, "auto", StringComparison.OrdinalIgnoreCase);
        var isKernel = string.Equals(Shrinkage, "kernel", StringComparison.OrdinalIgnoreCase);
        var weight = 0.0;
        var isNumber = Shrinkage is null || double.TryParse(Shrinkage, NumberStyles.Float, CultureInfo.InvariantCulture, out weight);
        var isKnown = isAutomatic || isKernel || isNumber;
        Require.That(isKnown, "shrinkage", $"must be auto, kernel or a number from 0 to 1, but is {Wording.Quote(Shrinkage)}");
        return new() { Gaps = Gaps ?? GapRule.Likelihood, Shrinkage = isAutomatic ? null : weight, TowardsKernel = isKernel };
    }
}
