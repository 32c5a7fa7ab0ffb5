namespace Acuity.Formats;

/// <summary>Finds names in a list. Case and <see cref="Spelling"/> matter only where they tell two names of the list apart.</summary>
internal sealed class NameIndex(IReadOnlyList<string> names)
{
    private readonly ILookup<string, int> places =
        Enumerable.Range(0, names.Count).ToLookup(place => Spelling.Key(names[place]), StringComparer.OrdinalIgnoreCase);

    /// <summary>Every place that has the name, in order.</summary>
    public List<int> FindAll(string name)
    {
        var alike = places[Spelling.Key(name)].ToList();
        var spelt = Spelling.Decomposed(name.Trim());
        var exact = alike.FindAll(place => Spelling.Decomposed(names[place].Trim()) == spelt);
        return exact.Count > 0 ? exact : alike;
    }

    public int? Find(string name) => FindAll(name) is [var first, ..] ? first : null;
}
