namespace Acuity.Formats;

/// <summary>What a column of a table is.</summary>
public enum ColumnRole
{
    /// <summary>Values: a station's readings, or a column of an ensemble or a matrix.</summary>
    Station,

    /// <summary>A date, a time, or a part of one.</summary>
    Time,

    /// <summary>A name for each row, or for the site that a row is from.</summary>
    Label,

    /// <summary>A code for the quality or the state of readings.</summary>
    Flag,

    /// <summary>A number that counts up, such as a logger's record number.</summary>
    Counter,

    /// <summary>Remarks, or anything else that is left out.</summary>
    Note,
}

/// <summary>How one column of a file was read.</summary>
/// <param name="Name">Its heading, or "column" and its number.</param>
/// <param name="Role">What it is taken for.</param>
/// <param name="Reason">Why, in a user's terms.</param>
public sealed record TableColumn(string Name, ColumnRole Role, string Reason);

/// <summary>A column's role, and its reason as a clause that starts with "it". A guess drops data, so the user is told.</summary>
internal sealed record Finding(ColumnRole Role, string Reason, bool IsGuess = true);
