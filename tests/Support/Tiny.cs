using Acuity.Tests.Cli;

namespace Acuity.Tests;

/// <summary>Six stations in a row, one unit apart, with a short history.</summary>
internal static class Tiny
{
    public static string History { get; } = Fixture("r.csv");

    public static string Fixture(string name) => Shared.Fixture($"combinations/{name}");

    /// <summary>Runs the tool on a line of words, in which a fixture goes by its name. Further words are taken as they are.</summary>
    public static Outcome Run(string line, params string[] more) =>
        Outcome.Of([.. line.Split(' ').Select(word => File.Exists(Fixture(word)) ? Fixture(word) : word), .. more]);

    /// <summary>The names of the sensors that a design's JSON has in use.</summary>
    public static string Used(this Outcome outcome) => string.Join(
        ' ', outcome.Json["sensors"]!.AsArray().Where(sensor => (double)sensor!["precision"]! > 0).Select(sensor => sensor!["name"]));

    public static DesignProblem Problem(Bound bound) => ProblemFile.FromHistories([History], bound, new()).Problem;
}
