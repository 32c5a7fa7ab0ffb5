namespace Acuity.Formats;

/// <summary>What a reader has to say, each remark naming its file.</summary>
internal sealed class Remarks
{
    /// <summary>What was left out, guessed, reordered or found suspicious. Every command shows these.</summary>
    public List<string> Warnings { get; init; } = [];

    /// <summary>What was done to time and place, for those who ask how a file is read.</summary>
    public List<string> Notes { get; } = [];

    public void Add(Remarks other)
    {
        Warnings.AddRange(other.Warnings);
        Notes.AddRange(other.Notes);
    }
}
