namespace Acuity.Formats;

/// <summary>Finds names in a list. Case and surrounding space matter only where they tell two names of the list apart.</summary>
internal sealed class NameIndex(IReadOnlyList<string> names)
{
    private readonly ILookup<string, int> places =
        Enumerable.Range(0, names.Count).ToLookup(place => names[place].Trim(), StringComparer.OrdinalIgnoreCase);

    /// <summary>Every place that has the name, in order.</summary>
    public List<int> FindAll(string name)
    {
        var alike = places[name.Trim()].ToList();
        var exact = alike.FindAll(place => names[place].Trim() == name.Trim());
        return exact.Count > 0 ? exact : alike;
    }

    public int? Find(string name) => FindAll(name) is [var first, ..] ? first : null;
}
