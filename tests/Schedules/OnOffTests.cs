namespace Acuity.Tests.Schedules;

/// <summary>Readings that are on or off. Small ones are held to enumeration by the test of combinations.</summary>
public class OnOffTests
{
    private static readonly Planner Planner = new();

    [Fact]
    public void Answer_ARandomWalk_IsReadOnlyWhenItWouldMiss()
    {
        var problem = new DesignProblem(Scheduled.RandomWalk.ToPrior(new Schedule(8)), Bound.Variance(2.5))
        {
            MaxPrecisions = [10],
            Costs = [7],
            OnOff = new(),
        };

        var design = Planner.Answer(problem).Design;

        Assert.Equal((DesignStatus.Optimal, 21), (design.Status, design.Cost));
        Assert.Equal(3, design.Precisions.Count(precision => precision == 10));
    }

    [Fact]
    public void Answer_TooManyReadingsToProve_SaysThatItIsTheBestFoundAndBeatsMyopicChoice()
    {
        var problem = Scheduled.Draw(new Random(1), new Schedule(60), Bound.Variance(1)) with { OnOff = new() };
        using var context = Unlimited();
        var myopic = Acuity.Pruning.OnOffChoice.Myopic(problem, context);

        var design = Planner.Answer(problem).Design;

        Assert.Equal(DesignStatus.Feasible, design.Status);
        Assert.StartsWith("This is the cheapest schedule that was found to meet the bound. It is not proven", design.Reason);
        Assert.InRange(Questions.TextbookAtWorst(problem, design.Precisions), 0, 1);
        Assert.InRange(design.Cost, design.LowerBound, 0.99 * problem.CostOf(myopic));
        Assert.True(design.LowerBound > 0);
    }

    [Fact]
    public void Answer_TwoWalksAndOneReadingAStep_IsProvenInfeasibleAndNamesTheStep()
    {
        var walks = new Kalman(Identity(2), Identity(2), Identity(2)).ToPrior(new Schedule(3) { From = 2 });
        var problem = new DesignProblem(walks, Bound.Variance(0.9)) { MaxPrecisions = [10], OnOff = new() { PerStep = 1 } };

        var design = Planner.Answer(problem).Design;

        Assert.Equal(DesignStatus.Infeasible, design.Status);
        Assert.Matches("^It is proven that no schedule within the rules meets the bound. .* at step [23]. Most affected: s", design.Reason);
    }

    [Fact]
    public void Assess_UnderALimitForEachStep_OffersOnlyReadingsThatFit()
    {
        var walks = new Kalman(Identity(2), Identity(2), Identity(2)).ToPrior(new Schedule(2));
        var problem = new DesignProblem(walks, Bound.Variance(1)) { MaxPrecisions = [10], OnOff = new() { PerStep = 1 } };
        SensorDesign Reading(params double[] precisions) => new() { Status = DesignStatus.Feasible, Precisions = precisions, Ratio = 1 };

        Assert.Equal(["m1@2", "m2@2"], Planner.Assess(problem, Reading(10, 0, 0, 0)).Additions.Select(change => change.Name).Order());
        Assert.Equal("It reads 2 devices at step 1, more than 1.", Planner.Assess(problem, Reading(10, 10, 0, 0)).BrokenRule);
        Assert.Equal("m2@2 is neither off nor at its cap.", Planner.Assess(problem, Reading(0, 0, 0, 5)).BrokenRule);
        Assert.Equal(
            "m1 spends 2, more than its energy of 1.", Planner.Assess(problem with { Energy = [1] }, Reading(10, 0, 10, 0)).BrokenRule);
    }

    [Fact]
    public void Answer_WhatHasNoMeaningOnOrOff_IsRefusedWithTheReason()
    {
        var problem = Scheduled.Draw(new Random(1), new Schedule(3), Bound.Variance(1)) with { OnOff = new(), Costs = [1] };

        Refused(() => Planner.Answer(problem with { MaxPrecisions = [double.PositiveInfinity] }), "m1@1 has none");
        Refused(() => Planner.Answer(problem with { Every = [2] }), "which onOff is to choose");
        Refused(() => Planner.Answer(problem with { OnOff = new() { SeeksTheBest = true } }), "the best is to read everything");
        Refused(() => Planner.Answer(problem with { Count = 1 }), "has no meaning beside instruments");
        Refused(() => Exact.Design(problem), "is met by a search");
    }
}
