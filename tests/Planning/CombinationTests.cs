using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Acuity.Numerics;

namespace Acuity.Tests.Planning;

/// <summary>The planner on random mixes of features, against enumeration.</summary>
public partial class CombinationTests
{
    // A solver's cost, and with it an accuracy for a budget, is exact to about this share.
    private const double Solver = 2e-5;

    /// <summary>ACUITY_COMBINATIONS=0-5000 runs another range of seeds.</summary>
    [Fact]
    public void Answer_AnyMixOfFeatures_AgreesWithEnumeration() =>
        ForEachSeed("0-1000", (random, folder) => Check(Combination.Draw(random), folder));

    [Fact]
    public void Answer_AnyMixOfFeaturesUnderALocalAnalysis_AgreesWithEnumeration() =>
        ForEachSeed("0-120", (random, folder) => Check(Combination.Draw(random, isLocal: true), folder));

    [Fact]
    public void Answer_AnyMixOfFeaturesOnASchedule_AgreesWithAPlainFilter() => ForEachSeed("0-200", (random, folder) =>
    {
        var combination = ScheduleCombination.Draw(random);
        var answer = new Planner().Answer(combination.Problem);

        combination.Check(answer.Design);
        Assert.All(answer.Notes.Concat(answer.Warnings).Append(answer.ToString()), sentence => Assert.DoesNotMatch(Blemish(), sentence));
        CheckSaved(combination.Problem, answer, folder);
    });

    /// <summary>Enumeration cannot tell what calibration should settle on, but it must obey the rules and be worded truly.</summary>
    [Fact]
    public void Answer_AnyMixOfFeaturesCalibrated_ObeysTheRules() => ForAll(25, random =>
    {
        var combination = Combination.Draw(random);
        if (!combination.IsMeaningful)
        {
            return;
        }

        var (problem, options) = combination;
        var answer = new Planner().Answer(problem, options with { Calibrate = true });
        CheckRules(problem, answer.Design, new Enumeration(problem, options.Pruning?.Keep ?? []));
        Assert.Equal(new Planner().Answer(problem, options).Design.MeetsBound, answer.Design.MeetsBound);

        // The Riccati equation leaves nothing to chance, and a field has a safety factor instead.
        var speaksOfChance = answer.ToString().Contains("with a chance of 90%", StringComparison.Ordinal);
        var isField = problem.Prior.Source is FieldSource;
        Assert.Equal(answer.Succeeded && !problem.IsStanding() && !isField, speaksOfChance);
        Assert.Equal(answer.Succeeded && isField, answer.ToString().Contains("safety factor", StringComparison.Ordinal));
        Assert.All(answer.Notes, note => Assert.DoesNotMatch(Blemish(), note));
    });

    private static void ForEachSeed(string usualRange, Action<Random, Folder> check)
    {
        var range = (Environment.GetEnvironmentVariable("ACUITY_COMBINATIONS") ?? usualRange).Split('-');
        var (first, end) = (int.Parse(range[0], CultureInfo.InvariantCulture), int.Parse(range[1], CultureInfo.InvariantCulture));
        using var folder = new Folder();
        var faults = Enumerable.Range(first, end - first)
            .Select(seed => (Seed: seed, Fault: Record.Exception(() => check(new Random(seed), folder))))
            .Where(run => run.Fault is not null)
            .Select(run => Invariant($"Seed {run.Seed}: {run.Fault!.Message}"))
            .ToList();
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private static void Check(Combination combination, Folder folder)
    {
        var (problem, options) = combination;
        if (!combination.IsMeaningful)
        {
            Assert.Throws<InputException>(() => new Planner().Answer(problem, options));
            return;
        }

        var answer = new Planner().Answer(problem, options);
        var all = new Enumeration(problem, options.Pruning?.Keep ?? []);
        var fault = Record.Exception(() =>
        {
            CheckRules(problem, answer.Design, all);
            CheckOptimum(combination, answer, all);
            CheckWording(problem, answer, all);
            CheckSaved(problem, answer, folder);
        });
        Assert.True(fault is null, $"{fault?.Message}\n{fault?.StackTrace}\n{options.Prune}: {answer} {string.Join(' ', answer.Notes)}");
    }

    private static void CheckRules(DesignProblem problem, SensorDesign design, Enumeration all)
    {
        foreach (var (site, precision) in design.Precisions.Index())
        {
            var installed = problem.InstalledPrecision(site);
            Assert.InRange(precision, installed, design.MeetsBound ? problem.MaxPrecision(site) : installed);
        }

        if (design.MeetsBound)
        {
            var ratio = all.Ratio(design.Precisions) / (design.Scale ?? 1);
            Assert.InRange(ratio, 0, 1 + 1e-8);
            Near(ratio, design.Ratio, 1e-7);
            Assert.True(all.IsLawful(design.Precisions, design.Cost), "A rule is broken.");
            Assert.Equal(problem.Budget is not null || problem.Count is not null, design.Scale is not null);
            Assert.InRange(design.LowerBound, 0, design.Cost);
        }
    }

    private static void CheckOptimum(Combination combination, Answer answer, Enumeration all)
    {
        var (problem, options) = combination;
        if (options.Prune != PruningMethod.None)
        {
            CheckPruning(combination, answer, all);
        }
        else if (problem.Instruments.Count > 0)
        {
            CheckChoice(problem, answer.Design, all, [.. all.Purchases()]);
            Near(answer.Order.Sum(line => line.Price), answer.Design.Cost, 1e-12);
        }
        else if (problem.Count is not null)
        {
            CheckChoice(problem, answer.Design, all, [.. all.SetsAtCaps()]);
        }
        else
        {
            CheckPrecisions(problem, answer.Design, all);
        }
    }

    /// <summary>On so few sites every search ends in a proof, so the answer is the best, or it is proven that there is none.</summary>
    private static void CheckChoice(DesignProblem problem, SensorDesign design, Enumeration all, List<Network> lawful)
    {
        var level = problem.SeeksAccuracy ? lawful.Select(network => all.Ratio(network.Precisions)).DefaultIfEmpty().Min() * (1 + 1e-9) : 1;
        bool Serves(Network network) => all.Ratio(network.Precisions) <= Math.Min(level, double.MaxValue);
        var best = lawful.OrderBy(network => network.Price).FirstOrDefault(Serves);
        Assert.Equal(best is null ? DesignStatus.Infeasible : DesignStatus.Optimal, design.Status);
        if (best is null)
        {
            return;
        }

        Near(level, design.Scale ?? 1, 2e-6);
        var chosen = lawful.Where(network => network.Precisions.SequenceEqual(design.Precisions));
        Assert.Contains(chosen, network => Math.Abs(network.Price - design.Cost) < 1e-9);
        if (problem.Instruments.Count > 0)
        {
            Assert.InRange(design.Cost, problem.SeeksAccuracy ? 0 : best.Price, best.Price);
        }
    }

    /// <summary>Precisions cannot be enumerated, but no set at its caps may beat them, and the proven gap must be closed.</summary>
    private static void CheckPrecisions(DesignProblem problem, SensorDesign design, Enumeration all)
    {
        var caps = Lists.Of(problem.Prior.SensorCount, problem.MaxPrecision);
        var isWithinReach = all.Ratio(caps) <= (problem.Budget is null ? 1 : double.MaxValue);
        Assert.Equal(isWithinReach ? DesignStatus.Optimal : DesignStatus.Infeasible, design.Status);
        if (!isWithinReach)
        {
            return;
        }

        Near(problem.CostOf(design.Precisions), design.Cost, 1e-12);
        Assert.InRange(design.Gap, 0, Solver);
        bool IsBetter(Network set) => problem.Budget is null
            ? set.Price < design.Cost * (1 - Solver) && all.Ratio(set.Precisions) <= 1
            : all.Ratio(set.Precisions) < design.Scale * (1 - Solver);
        Assert.DoesNotContain(all.SetsAtCaps(), IsBetter);
    }

    private static void CheckPruning(Combination combination, Answer answer, Enumeration all)
    {
        var (problem, options) = combination;
        var (design, pruned) = (answer.Design, answer.Pruning!);
        var unruled = problem with { Sites = new() };
        var rise = options.Pruning!.MaxCostRise;
        var ceiling = double.IsFinite(rise) ? Exact.Design(unruled).Cost * (1 + rise) : double.PositiveInfinity;
        SensorDesign On(IReadOnlyList<double> set) => Exact.Design(unruled.RestrictedTo(Lists.Where(set.Count, site => set[site] > 0)));
        bool Serves(double[] set) => all.Ratio(set) <= 1 && (double.IsInfinity(ceiling) || On(set).Cost <= ceiling);

        // A budget asks for no accuracy in particular, so under one any lawful set is an answer, if its filter settles.
        var fewest = all.Prunings().FirstOrDefault(set => problem.Budget is null ? Serves(set) : double.IsFinite(all.Ratio(set)));
        if (fewest is null)
        {
            Assert.False(design.MeetsBound);
            Assert.True(design.Status == DesignStatus.Infeasible || options.Prune == PruningMethod.Search, "No proof was found.");
            return;
        }

        Assert.True(design.MeetsBound, "A lawful set exists.");
        Assert.Equal(all.Counted(design.Precisions).Length, pruned.Count);
        Near(problem.CostOf(design.Precisions), design.Cost, 1e-12);
        var onItsSensors = On(design.Precisions);
        if (problem.Budget is not null)
        {
            Near(onItsSensors.Scale!.Value, design.Scale, 10 * Solver);
            return;
        }

        var least = all.Counted(fewest).Length;
        Assert.InRange(design.Cost, onItsSensors.LowerBound * (1 - Solver), Math.Min(ceiling, onItsSensors.Cost) * (1 + Solver) + 1e-7);
        Assert.InRange(least, pruned.LowerBound, pruned.Count);
        Assert.True(pruned.ProvenFewest || options.Prune != PruningMethod.Exact, "The count is not proven.");
        Assert.True(pruned.Count == least || !pruned.StopReason.Contains("o fewer", StringComparison.Ordinal), "Fewer would do.");
    }

    private static void CheckWording(DesignProblem problem, Answer answer, Enumeration all)
    {
        var (design, verdict) = (answer.Design, answer.ToString());
        Assert.StartsWith($"{design.Status}: ", verdict);
        Assert.All(answer.Notes.Concat(answer.Warnings).Append(verdict), sentence => Assert.DoesNotMatch(Blemish(), sentence));
        Assert.Equal(design.Status == DesignStatus.Optimal, design.Reason is null);
        if (!design.MeetsBound)
        {
            return;
        }

        var installed = Lists.Of(design.Precisions.Count, problem.InstalledPrecision);
        var addsNothing = design.Scale is null && design.Precisions.SequenceEqual(installed);
        Assert.Equal(addsNothing && design.UsedSensors.Count == 0, verdict.Contains("no sensor is needed", StringComparison.Ordinal));
        Assert.Equal(addsNothing && design.UsedSensors.Count > 0, verdict.Contains("installed sensors meet", StringComparison.Ordinal));
        if (addsNothing)
        {
            return;
        }

        var isPurchase = problem.Instruments.Count > 0;
        Assert.Contains(Invariant($": {(isPurchase ? answer.Order.Count : all.InUse(design.Precisions).Length)} "), verdict);
        Assert.Equal(design.Scale is null, verdict.Contains(" meet", StringComparison.Ordinal));
        var showsCost = isPurchase || problem.Count is null || problem.Budget is not null;
        var scope = problem.IsStanding() ? " That is where a Kalman filter settles if the sensors are read at every step." : "";
        if (problem.Every.Any(rate => rate > 1))
        {
            scope = " That is at the worst step of the cycle into which a Kalman filter settles, if each sensor is read at its rate.";
        }

        if (problem.Prior.Source is FieldSource field)
        {
            scope = $" {field.Caveat}";
        }

        Assert.Equal(showsCost, verdict.EndsWith(Invariant($" at a cost of {design.Cost:G6}.{scope}"), StringComparison.Ordinal));
    }

    private static void CheckSaved(DesignProblem problem, Answer answer, Folder folder)
    {
        var design = answer.Design;
        var json = answer.ToJson();
        Assert.Equal(design.Status.ToString(), (string?)JsonNode.Parse(json)!["status"], ignoreCase: true);
        if (design.MeetsBound)
        {
            var loaded = DesignFile.Load(folder.Write("design.json", json), problem);
            Assert.Equal((design.Status, design.Cost, design.Scale), (loaded.Status, loaded.Cost, loaded.Scale));
            Assert.Equal(design.Precisions, loaded.Precisions);
        }
    }

    /// <summary>A flag, a number that is none, a hole in a sentence, or a sentence without its end.</summary>
    [GeneratedRegex(@"--|NaN|Infinity|∞|  | [.,;)]|\( |[^.]$")]
    internal static partial Regex Blemish();
}
