using MathNet.Numerics;

namespace Acuity.Pruning;

/// <summary>Decides which proof of a choice is worth how much effort, and runs it. A proof hands any better choice to the goal.</summary>
internal sealed class PurchaseProofs(SearchOptions options, SolveContext context)
{
    // A proof among up to so many instruments on offer is very likely to end, and gets the greater effort. Among more, one is still tried
    // where there are no more than so many choices of the best one's size.
    private const int FewPicks = 48;
    private const double EffortAmongFewPicks = 12;
    private const double EffortAmongMany = 3;
    private const double MostChoices = 1e9;

    // A lower bound rises fast at first and then hardly at all, so that gets little effort: more only once it has reached a share of the
    // price from which it may come to mean something. Among more picks it would not pay.
    private const double EffortToRaiseTheBound = 0.15;
    private const double PromisingShare = 0.5;
    private const double EffortToRaiseItFurther = 1;
    private const int MostPicksToRaiseTheBound = 400;

    // A proof that no choice is more accurate seldom ends beyond so many picks, so it is not begun.
    private const int MostPicksForAccuracy = 45;

    // A choice is proven most accurate when no other is better by this share.
    private const double AccuracyTolerance = 1e-6;

    // Any steady state that exists is below this multiple of the bound.
    private const double AnySteadyRatio = 1e60;

    /// <summary>A sentence that says so, if a proof ran out of time.</summary>
    public string? Interruption { get; private set; }

    private bool HasItsOwnTime => options.ProofTimeLimit is not null;

    /// <summary>A lower bound on the price that is at least the given one. Infinite if no choice is cheaper than the goal's best.</summary>
    public double OfThePrice(Catalogue offers, LeastPrice goal, double lowerBound)
    {
        using var timed = StartTheClock();
        var picks = offers.Picks.Length;
        double Run(ProofAim aim, double effort) => Prove(offers, aim, effort, lowerBound, () => goal.Limit, goal.Consider, timed);
        if (goal.Best is null)
        {
            return picks <= Proof.MostPicks || HasItsOwnTime ? Run(ProofAim.RaiseTheBound, Lifted(EffortToEnd(offers))) : lowerBound;
        }

        var choices = SpecialFunctions.Binomial(picks, goal.Best.Picks.Length);
        if (picks <= FewPicks || (picks <= Proof.MostPicks && choices <= MostChoices))
        {
            lowerBound = Run(ProofAim.RuleOutAll, EffortToEnd(offers));
        }

        if (options.LowerBounds < LowerBounds.All || (picks > MostPicksToRaiseTheBound && !HasItsOwnTime))
        {
            return lowerBound;
        }

        lowerBound = Run(ProofAim.RaiseTheBound, Lifted(EffortToRaiseTheBound));
        return lowerBound >= PromisingShare * goal.Best.Price ? Run(ProofAim.RaiseTheBound, EffortToRaiseItFurther) : lowerBound;
    }

    /// <summary>Asks again and again for a choice that meets a bound just below the best ratio. True once there is none.</summary>
    public bool OfTheAccuracy(Catalogue offers, LeastRatio goal)
    {
        using var timed = StartTheClock();
        var isImproved = offers.Picks.Length <= MostPicksForAccuracy || HasItsOwnTime;
        var lowerBound = 0.0;
        while (isImproved && goal.Best!.Network.Ratio > 0)
        {
            var before = goal.Best;
            double Limit() => ReferenceEquals(goal.Best, before) ? goal.Limit : -1;
            bool Accept(Choice choice) => goal.Consider(offers.Choose(choice.Picks));
            var tighter = offers.Scaled(Math.Min(before.Network.Ratio, AnySteadyRatio) * (1 - AccuracyTolerance));
            lowerBound = Prove(tighter, ProofAim.RuleOutAll, Lifted(EffortToEnd(offers)), 0, Limit, Accept, timed);
            isImproved = !ReferenceEquals(goal.Best, before);
        }

        return double.IsInfinity(lowerBound) || goal.Best!.Network.Ratio == 0;
    }

    private static double EffortToEnd(Catalogue offers) =>
        offers.Picks.Length <= FewPicks && offers.Bare.Problem.Instruments.Count > 0 ? EffortAmongFewPicks : EffortAmongMany;

    private SolveContext StartTheClock() => context.Within(options.ProofTimeLimit ?? options.ProofCutOff);

    /// <summary>A proof with a time limit of its own has no limit on effort.</summary>
    private double Lifted(double effort) => HasItsOwnTime ? double.PositiveInfinity : effort;

    private double Prove(
        Catalogue offers, ProofAim aim, double effort, double least, Func<double> limit, Func<Choice, bool> accept, SolveContext timed)
    {
        if (options.Solver is null || least > limit())
        {
            return least;
        }

        var allowance = new Effort(offers.Bare.Problem, effort * options.Effort, timed);
        var proof = new Proof(offers, options.Solver, allowance) { LowerBound = least };
        proof.Run(aim, limit, choice => accept(choice) ? ProofOutcome.Accepted : ProofOutcome.Undecided);
        Interruption = timed.IsStopped ? "The proof was stopped at the time limit." : Interruption;
        return proof.LowerBound;
    }
}
