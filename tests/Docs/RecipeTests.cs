using System.Text.RegularExpressions;
using Acuity.Tests.Cli;

namespace Acuity.Tests.Docs;

public partial class RecipeTests
{
    /// <summary>Each command must succeed, and print every line of the answer that the page gives for it.</summary>
    [Theory]
    [InlineData("docs/recipes.md", 10)]
    [InlineData("docs/validation.md", 1)]
    [InlineData("docs/ensembles.md", 1)]
    [InlineData("README.md", 1)]
    public void Page_EveryCommand_GivesItsAnswer(string page, int least)
    {
        using var folder = new Folder();
        var recipes = Recipe().Matches(File.ReadAllText(Path.Combine(Shared.Root, page)));
        Assert.InRange(recipes.Count, least, int.MaxValue);
        foreach (Match recipe in recipes)
        {
            string Resolved(string word) => word.StartsWith("examples/", StringComparison.Ordinal) ? Path.Combine(Shared.Root, word)
                : word.StartsWith("report", StringComparison.Ordinal) ? folder[word] : word;
            var words = recipe.Groups["command"].Value.Split([' ', '\\', '\n'], StringSplitOptions.RemoveEmptyEntries);
            var outcome = Outcome.Of([.. words.Select(Resolved)]);
            Assert.True(outcome.Status == 0, outcome.Error);
            var output = outcome.Output.Replace(folder.Root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
            Assert.All(recipe.Groups["answer"].Value.Split('\n'), line => Assert.Contains(line, output, StringComparison.Ordinal));
        }
    }

    [GeneratedRegex("```sh\n(?:acuity|dotnet run --project src/Cli --) (?<command>[^`]*)```\n\n```text\n(?<answer>[^`]*)\n```")]
    private static partial Regex Recipe();
}
