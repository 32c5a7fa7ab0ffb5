using Acuity.Numerics;

namespace Acuity.Tests.Planning;

public class ReportDataTests
{
    private static readonly DesignProblem Shop = new(Prior.FromReadings(new World(12, seed: 1).Rows(200)), Bound.Variance(0.4))
    {
        Instruments = [new("basic", 0.5, 100)],
    };

    [Fact]
    public void Analysis_AnyMixOfFeatures_HasLawfulUnbeatenAlternativesAndTheBestStandIns() => ForAll(150, random =>
    {
        var combination = Combination.Draw(random);
        if (!combination.IsMeaningful)
        {
            return;
        }

        var planner = new Planner();
        var answer = planner.Answer(combination.Problem, combination.Options);
        var data = new ReportAnalysis(answer).Run(CancellationToken.None);
        Assert.Equal(answer.Design.MeetsBound, data.Alternatives is not null);
        if (data.Alternatives is { } alternatives)
        {
            var unlimited = combination.Problem with { Count = null, Budget = null };
            CheckAlternatives(alternatives, answer, new Enumeration(unlimited, combination.Options.Pruning?.Keep ?? []));
            Assert.All(data.Sites, site => CheckWorth(site, unlimited, answer.Design));
            Assert.All(Sentences(data, alternatives), sentence => Assert.DoesNotMatch(CombinationTests.Blemish(), sentence));
        }
    });

    [Fact]
    public void Around_APurchase_IsThreeInstrumentsEachWayAndAsGoodAsAskingForEach()
    {
        var answer = new Planner().Answer(Shop);
        var found = Around(answer).All;
        Assert.Equal(Enumerable.Range(-3, 7).Select(step => answer.Design.Cost + (100 * step)), found.Select(each => each.Design.Cost));
        Assert.All(found.Where(each => !each.IsAnswer), each =>
            Near(new Planner().Answer(Shop with { Budget = each.Design.Cost }).Design.Scale!.Value, each.Scale, 0.02));
    }

    [Fact]
    public void Around_AnAnswerThatBuysNothing_HasOnlyDearerOnes()
    {
        var found = Around(new Planner().Answer(Shop.Scaled(100))).All;
        Assert.Equal([0, 100, 200, 300, 400, 500, 600], found.Select(each => each.Design.Cost));
    }

    [Fact]
    public void Around_ACountOfFreeSensors_IsWeighedByItsSites()
    {
        var alternatives = Around(new Planner().Answer(Shop with { Instruments = [], MaxPrecisions = [4], Costs = [0], Count = 4 }));
        Assert.Equal([1, 2, 3, 4, 5, 6, 7], alternatives.Unbeaten.Select(each => each.Price));
        Assert.Equal(7, Assert.Single(alternatives.UnbeatenInCost).Design.UsedSensors.Count);
    }

    [Fact]
    public void Around_Precisions_AreTheCheapestForTheirAccuracy()
    {
        var problem = Shop with { Instruments = [], MaxPrecisions = [25] };
        var found = Around(new Planner().Answer(problem)).All;
        Assert.Equal([false, false, false, true, false, false, false], found.Select(each => each.IsAnswer));
        Assert.All(found, each => Near(Exact.Design(problem.Scaled(each.Scale)).Cost, each.Design.Cost, 1e-3));
    }

    [Fact]
    public void Around_PrecisionsAmongMany_KeepToTheAnswersSensorsAtLittleCost()
    {
        var problem = new DesignProblem(Prior.FromReadings(new World(600, seed: 1).Rows(100)), Bound.Variance(0.6));
        var answer = new Planner().Answer(problem);
        var dearest = Around(answer).All[6];
        Assert.Empty(dearest.Design.UsedSensors.Except(answer.Design.UsedSensors));
        Assert.InRange(dearest.Design.Cost / Exact.Design(problem.Scaled(dearest.Scale)).Cost, 1, 1.1);
    }

    [Fact]
    public void Around_APrunedDesign_KeepsToItsSensors()
    {
        var answer = new Planner().Answer(Shop with { Instruments = [], MaxPrecisions = [25] }, new() { Prune = PruningMethod.Search });
        var found = Around(answer).All;
        Assert.Equal(7, found.Count);
        Assert.All(found, each => Assert.Empty(each.Design.UsedSensors.Except(answer.Design.UsedSensors)));
    }

    [Fact]
    public void Around_AWastefulAnswer_KeepsItButNotAmongTheUnbeaten()
    {
        var problem = Shop with { Instruments = [new("basic", 0.5, 100), new("dear", 0.6, 150)] };
        var wasteful = new Planner().Answer(problem with { Instruments = [problem.Instruments[1]] });
        var answer = new Answer(Question.Of(problem, new()), wasteful.Decision, []);
        var alternatives = Around(answer);
        Assert.EndsWith("costs no more than the answer, and is no less accurate.", new AlternativesText(answer, alternatives).BetterBuy());
        Assert.Same(wasteful.Design, alternatives.Answer.Design);
        Assert.Equal(alternatives.All.Where(each => !each.IsAnswer), alternatives.Unbeaten);
    }

    [Fact]
    public void Analysis_NoTimeLeft_HasOnlyTheAnswerAndSaysSo()
    {
        var answer = new Planner().Answer(Shop);
        var late = new Answer(answer.Question, answer.Decision, [])
        {
            Options = answer.Options,
            Solver = answer.Solver,
            TimeLeft = TimeSpan.Zero,
        };
        var data = new ReportAnalysis(late).Run(CancellationToken.None);
        Assert.True(data.Alternatives is { All: [{ IsAnswer: true }], IsCutShort: true });
        Assert.EndsWith("There was no time to find a dearer one.", new AlternativesText(late, data.Alternatives).Trade());
        Assert.Equal("The time limit left no time to weigh the sites.", new SiteText(data).Explain());
        Assert.Equal("The time limit left no time to measure it.", data.Answer.Decision.ThroughTime!.Objection);
    }

    [Fact]
    public void Analysis_Cancelled_Throws() =>
        Assert.Throws<OperationCanceledException>(() => new ReportAnalysis(new Planner().Answer(Shop)).Run(new(canceled: true)));

    [Fact]
    public void StandIns_ADeviceAtSeveralSteps_MovesAllItsReadings()
    {
        var members = new Random(1).Noise(40, 3);
        var readings = members.Append(members).Append(members).MapIndexed((_, sensor, value) => sensor % 3 == 2 ? 0 : value);
        var twins = readings.MapIndexed((row, sensor, value) => sensor % 3 == 2 ? readings[row, sensor - 2] : value);
        var problem = new DesignProblem(Prior.FromEnsemble(members.SubMatrix(0, 40, 0, 2), twins, steps: 3), Bound.Variance(0.2));
        var design = Exact.Design(problem.RestrictedTo([0, 1, 3, 4, 6, 7]));
        var standIn = new Substitutes(problem, design).For(0).Substitute!;
        Assert.Equal(2, standIn.Site);
        Near(design.Ratio, standIn.Scale, 1e-9);
    }

    /// <summary>The search with no clock, so that a busy machine changes nothing.</summary>
    private static Alternatives Around(Answer answer)
    {
        using var context = Unlimited();
        Decision Decide(Question question, SensorDesign start) =>
            new Request(question, new(), new InteriorPointBackend(), new(), context) { Start = start }.Decide(Thoroughness.Nearby, null);

        return new AlternativeSearch(answer.Question, Decide, context).Around(answer.Decision);
    }

    private static IEnumerable<string> Sentences(ReportData data, Alternatives alternatives)
    {
        var words = new AlternativesText(data.Answer, alternatives);
        var text = new ReportText(data);
        var time = data.Answer.Decision.ThroughTime;
        string?[] sentences =
        [
            data.Answer.ToString(), text.Requirement(), text.Untested(), new SiteText(data).Explain(),
            words.Trade(), words.BetterBuy(), words.Reliability(), words.Range(),
            time is null ? null : text.HowThePeriodsWereMeasured(),
            time?.Worst is null ? null : text.OfThePeriods(),
            .. alternatives.All.Select(each => new TargetErrors(each).Describe()),
        ];
        return sentences.OfType<string>();
    }

    private static void CheckAlternatives(Alternatives alternatives, Answer answer, Enumeration all)
    {
        Assert.Same(answer.Design, alternatives.Answer.Design);
        Assert.InRange(alternatives.All.Count, 1, 7);
        foreach (var each in alternatives.All)
        {
            Near(all.Ratio(each.Design.Precisions), each.Scale, 1e-7);
            Assert.True(all.IsLawful(each.Design.Precisions, each.Design.Cost), "A rule is broken.");
            Near(answer.Question.Problem.CostOf(each.Design), each.Design.Cost, 1e-12);
        }

        Assert.Empty(alternatives.All.Where(each => !each.IsAnswer).Except(alternatives.Unbeaten));
        var unbeaten = alternatives.UnbeatenInCost.ToList();
        Assert.All(unbeaten.Zip(unbeaten.Skip(1)), pair =>
            Assert.True(pair.First.Design.Cost < pair.Second.Design.Cost && pair.First.Scale > pair.Second.Scale));
    }

    private static void CheckWorth(SiteWorth worth, DesignProblem problem, SensorDesign design)
    {
        var all = new Enumeration(problem, []);
        var instrument = design.Instruments.ElementAtOrDefault(worth.Site);
        var channels = Questions.ChannelsOfEachDevice(problem);
        var first = channels[worth.Site][0];
        var added = instrument?.Precision ?? design.Precisions[first] - problem.InstalledPrecision(first);
        double[] With(IReadOnlyList<double> precisions, int site, double precision) =>
            Lists.Of(precisions.Count, channel => channels[site].Contains(channel) ? precision : precisions[channel]);
        double CapOf(int site) => problem.MaxPrecision(channels[site][0]);
        var rest = With(design.Precisions, worth.Site, problem.InstalledPrecision(first));
        double[] MovedTo(int other) => With(rest, other, Math.Min(added, CapOf(other)));
        if (double.IsFinite(worth.Without))
        {
            Near(all.Ratio(rest), worth.Without, 1e-6);
        }

        var unused = Lists.Where(channels.Length, site => design.Precisions[channels[site][0]] == 0 && CapOf(site) > 0);
        var lawful = unused.Where(site => instrument?.Fits(site) != false && all.IsLawful(MovedTo(site), 0)).ToList();
        var best = lawful.Select(site => all.Ratio(MovedTo(site))).DefaultIfEmpty(double.PositiveInfinity).Min();
        if (worth.Substitute is not { } standIn)
        {
            Assert.True(best >= worth.Without * (1 - 1e-6) || problem.IsStanding(), "A stand-in was missed.");
            return;
        }

        Assert.Contains(standIn.Site, lawful);
        Near(all.Ratio(MovedTo(standIn.Site)), standIn.Scale, 1e-6);
        Near(problem.IsStanding() ? standIn.Scale : best, standIn.Scale, 1e-6);
    }
}
