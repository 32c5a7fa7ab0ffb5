namespace Acuity.Tests.Planning;

/// <summary>An error model and a validator that exist in this file alone, under every question of the planner.</summary>
public sealed class ToyModelTests
{
    private static readonly DesignProblem Plain = new(Prior.FromLinear(Identity(3), Identity(3)), Bound.Variance(0.8, 0.8, 4))
    {
        MaxPrecisions = [10],
    };

    private static readonly DesignProblem Toy = Plain.WithPriors(prior => prior with { Source = new ErrorModelSource(new DoubledError()) });

    [Fact]
    public void ErrorModel_DesignOfPrecisions_MeetsItsOwnError()
    {
        var answer = new Planner().Answer(Toy);

        // 2 / (1 + λ) = 0.8 for each of the two states whose bound is below 2.
        Assert.Equal(DesignStatus.Optimal, answer.Design.Status);
        Near(2 * 1.5, answer.Design.Cost, 1e-6);
        Near(0.8, Posterior.TargetVariances(Toy, answer.Design.Precisions)[0], 1e-6);
        Assert.EndsWith(" That is twice the variance of one update.", answer.ToString());
    }

    [Fact]
    public void ErrorModel_OtherQuestions_AreAnsweredUnderIt()
    {
        Instrument rough = new("rough", NoiseDeviation: 1, Price: 1);
        Instrument fine = new("fine", NoiseDeviation: 0.5, Price: 3);

        var purchase = new Planner().Answer(Toy with { Instruments = [rough, fine] });
        var count = new Planner().Answer(Toy with { Count = 1 });

        Assert.Equal([fine, fine, null], purchase.Design.Instruments);
        Near(2 / 0.8, count.Design.Scale!.Value, 1e-9);
        Near(2 / 0.8, new Planner().Assess(Toy).Ratio, 1e-9);
    }

    [Fact]
    public void ErrorModel_WhatItCannotDo_IsRefusedInItsWords() =>
        Refused(() => new Planner().Answer(Toy, new PlanOptions { Prune = PruningMethod.Search }), "toy", "is too shy to prune");

    [Fact]
    public void Validator_Calibrating_TightensThroughTheOneCalibrator()
    {
        var answer = new Planner().Answer(Toy, new PlanOptions { Calibrate = true });

        Assert.True(answer.Succeeded);
        Near(0.8, answer.Calibration!.Tightening, 1e-6);
        Near(2 * ((2 / 0.64) - 1), answer.Design.Cost, 1e-5);
        Assert.EndsWith(" A pessimist agrees, if the truth is like the members.", answer.ToString());
    }

    private sealed record DoubledError : OneUpdateModel, IValidatorSource
    {
        public override ErrorTerms Terms => new() { Meaning = "That is twice the variance of one update" };

        public override InputException? Refusal(Ability ability) => ability == Ability.Pruning ? new("toy", "is too shy to prune") : null;

        public override PosedProblem Pose(DesignProblem problem) => base.Pose(problem.Scaled(0.5));

        public override double[] TargetVariances(DesignProblem problem, JointPrior prior, Selection read) =>
            [.. base.TargetVariances(problem, prior, read).Select(variance => 2 * variance)];

        public DesignValidator Validator(ValidationRequest request) => new Pessimist(request);
    }

    /// <summary>Finds a quarter more error than any design claims.</summary>
    private sealed class Pessimist(ValidationRequest request) : DesignValidator(request)
    {
        public override Attempt Measure(Attempt attempt)
        {
            var measured = AgainstTheUsersBound(attempt);
            var ratio = 1.25 * measured.Design.Ratio;
            return Request.Validates ? measured.With(new Validation { Ratio = ratio, Note = "" }) with { Promise = ratio } : attempt;
        }

        public override Tightened? Tighten(IReadOnlyList<Attempt> attempts) =>
            Request.Calibrates && attempts is [var plain] ? Scaled(1 / plain.Promise) : null;

        public override Decision Conclude(IReadOnlyList<Attempt> attempts) =>
            Request.Calibrates ? Calibrated(attempts[^1], attempts[0], succeeded: true, "") : attempts[0].Decision;

        public override string? Advice(Decision decision) => decision.Calibration is null ? null : $"A pessimist agrees{Condition}.";
    }
}
