namespace Acuity.Formats;

/// <summary>Finds the known name that a label holds as words of its own, as FIR_T holds Fir.</summary>
internal sealed partial class HeldNames(IReadOnlyList<string> known)
{
    private const int MostWords = 32;

    private readonly NameIndex exact = new(known);
    private readonly ILookup<string, string> byWords = known.Distinct().ToLookup(Phrase, StringComparer.OrdinalIgnoreCase);

    /// <summary>The known names in a label. In "Oak North temperature", Oak is only a part of Oak North.</summary>
    public List<string> In(string label)
    {
        var words = Words(label);
        List<string> held = [];
        var covered = 0;
        for (var first = 0; first < words.Length; first++)
        {
            for (var end = Math.Min(words.Length, first + MostWords); end > Math.Max(first, covered); end--)
            {
                var names = byWords[string.Join(' ', words[first..end])];
                if (names.Any())
                {
                    held.AddRange(names);
                    covered = end;
                }
            }
        }

        return [.. held.Distinct().OrderBy(exact.Find)];
    }

    /// <summary>
    /// Each label, or the one known name that it holds. A name that another label gives outright is not held, and neither is one
    /// that more labels hold than there are items of that name. Among labels that give names outright, well-a for well_a is a slip.
    /// </summary>
    public string[] Resolve(IReadOnlyList<string> labels)
    {
        var outright = new NameIndex(labels);
        var areSomeOutright = labels.Any(label => exact.Find(label) is not null);
        bool IsSlip(string label) => areSomeOutright && byWords.Contains(Phrase(label));
        string? Held(string label) =>
            exact.Find(label) is null && !IsSlip(label) && In(label) is [var name] && outright.Find(name) is null ? name : null;

        string?[] held = [.. labels.Select(Held)];
        var holders = held.OfType<string>().CountBy(name => name).ToDictionary();
        return Lists.Of(labels.Count, k => held[k] is { } name && holders[name] <= exact.FindAll(name).Count ? name : labels[k]);
    }

    /// <summary>Warns of the labels that were taken for another name.</summary>
    public static void Say(IReadOnlyList<string> labels, string[] resolved, string place, ICollection<string> warnings)
    {
        var renamed = Lists.Where(resolved.Length, k => resolved[k] != labels[k]);
        if (renamed.Length > 0)
        {
            var pairs = Wording.List(renamed.Select(k => $"{Wording.Quote(labels[k])} as {resolved[k]}"));
            warnings.Add($"{place}: a label that is no known name is taken by the name that it holds: {pairs}.");
        }
    }

    // A number keeps its decimals, so that 0.5 does not hold 5.
    [GeneratedRegex(@"(?:[\p{L}\p{M}\p{N}]|(?<=\d)\.(?=\d))+")]
    private static partial Regex Word();

    private static string[] Words(string text) => [.. Word().Matches(text).Select(word => Spelling.Key(word.Value))];

    private static string Phrase(string name) => string.Join(' ', Words(name));
}
