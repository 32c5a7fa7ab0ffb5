using System.Text.Json;
using System.Text.RegularExpressions;

namespace Acuity.Cli;

/// <summary>A command's options as the keywords of a function: --max-precision is max_precision. No list of them is kept here.</summary>
internal sealed partial class Keywords(Command command)
{
    private readonly Symbol[] symbols = [.. command.Arguments, .. command.Options];

    /// <summary>The message with each setting and each option written as its keyword.</summary>
    public static string InPlaceOfSettings(string message)
    {
        var spelt = message.Contains('`', StringComparison.Ordinal) ? Flags.Setting().Replace(message, AsKeyword) : message;
        return spelt.Contains("--", StringComparison.Ordinal) ? Flag().Replace(spelt, AsKeyword) : spelt;
    }

    /// <summary>Each keyword's description, and whether it takes a file, for which the caller may attach a table.</summary>
    public JsonObject Describe()
    {
        JsonObject described = [];
        foreach (var symbol in symbols)
        {
            var form = (symbol as Option)?.HelpName;
            var takesAFile = symbol is Argument || (form == "FILE" && symbol.Name != OutputOptions.Name);
            described[KeywordOf(symbol.Name)] = new JsonArray(takesAFile, form, symbol.Description);
        }

        return described;
    }

    /// <summary>Fills in the values that the parser of a command line would give.</summary>
    public void Read(JsonElement options, Dictionary<Symbol, object?> given)
    {
        HashSet<Symbol> seen = [];
        foreach (var entry in options.EnumerateObject())
        {
            var symbol = Find(entry.Name);
            Require.That(seen.Add(symbol), symbol.Name, $"is given twice");
            new KeywordValue(symbol, entry.Value).AddTo(given);
        }

        // A caller has the answer in its reply, so it needs no file for it.
        foreach (var option in command.Options.Where(option => option.Required && option.Name != OutputOptions.Name))
        {
            Require.That(given.ContainsKey(option), option.Name, $"is needed");
        }
    }

    /// <summary>Python keeps the word "from" for itself.</summary>
    private static string KeywordOf(string name)
    {
        var keyword = name.TrimStart('-').Replace('-', '_').ToLowerInvariant();
        return keyword == "from" ? "from_" : keyword;
    }

    private static string AsKeyword(Match setting)
    {
        var keyword = KeywordOf(setting.Groups["name"].Value);
        var value = setting.Groups["value"];
        return value.Success ? $"`{keyword}=\"{value.Value.Trim('"', '\'')}\"`" : $"`{keyword}`";
    }

    [GeneratedRegex("(?<=^|[ (])--(?<name>[a-z][a-z-]*)")]
    private static partial Regex Flag();

    /// <summary>An option that may be repeated may be in the plural, as in instruments.</summary>
    private Symbol Find(string keyword)
    {
        var wanted = keyword == "from" ? KeywordOf(keyword) : keyword;
        var known = Array.ConvertAll(symbols, symbol => KeywordOf(symbol.Name));
        bool Matches(Symbol symbol, int k) => known[k] == wanted || (symbol is Option<string[]> && known[k] + "s" == wanted);
        return symbols.Where(Matches).FirstOrDefault()
            ?? throw new InputException(Wording.Quote(keyword), $"is no keyword of {command.Name}. {Wording.Suggest(keyword, known)}");
    }
}
