using System.IO.Enumeration;

namespace Acuity.Formats;

/// <summary>Matches names with the patterns of an option, in which * and ? are wildcards.</summary>
internal sealed class Patterns(string[] names)
{
    private readonly NameIndex index = new(names);

    public IEnumerable<int> Matches(string pattern) => index.FindAll(pattern) is { Count: > 0 } exact
        ? exact
        : Enumerable.Range(0, names.Length).Where(name => FileSystemName.MatchesSimpleExpression(pattern.Trim(), names[name]));

    public bool MatchesAny(string pattern) => Matches(pattern).Any();

    /// <summary>The patterns that commas separate in one text, unless a name itself holds those commas.</summary>
    public string[] Split(string given) => MatchesAny(given) ? [given] : given.Split(',', StringSplitOptions.RemoveEmptyEntries);
}
