namespace Acuity.Pruning;

/// <summary>What a proof learns of a choice that meets the bound at its offers' precisions.</summary>
internal enum ProofOutcome
{
    Accepted,

    /// <summary>It is proven to be of no use, and so is any part of it.</summary>
    Refuted,

    /// <summary>It is neither, so nothing more can be proven.</summary>
    Undecided,
}

/// <summary>The order in which a proof goes through the choices.</summary>
internal enum ProofAim
{
    /// <summary>From the cheapest up, so that an unfinished proof still gives a lower bound.</summary>
    RaiseTheBound,

    /// <summary>In any order. That ends several times sooner, but shows nothing until it does.</summary>
    RuleOutAll,
}

/// <summary>
/// A cutting-plane method for a lower bound on the price. A 0/1 master problem proposes picks that no cut rules out. The direct test
/// accepts them, or yields more cuts.
/// </summary>
internal sealed class Proof(Catalogue catalogue, IChoiceSolver solver, Effort effort)
{
    /// <summary>A proof is tried for at most so many picks, unless its time is set by the user.</summary>
    public const int MostPicks = 600;

    // The check of a finished proof may take so many times the effort of the proof, and at least so much.
    private const double EffortsToCheck = 10;
    private const double LeastEffortToCheck = 5;

    /// <summary>No choice that would be accepted costs less. Infinite if none within the limit exists.</summary>
    public double LowerBound { get; set; }

    /// <summary>False once a choice was neither accepted nor refuted.</summary>
    public bool IsSound { get; private set; } = true;

    /// <summary>The highest precision that a sensor could be given for any other reason than its offers.</summary>
    public Func<int, double> Highest { get; init; } = _ => double.PositiveInfinity;

    /// <summary>Goes on until the effort is spent, or no choice within the limit on price is left. The limit may fall as it goes.</summary>
    public void Run(ProofAim aim, Func<double> limit, Func<Choice, ProofOutcome> evaluate)
    {
        effort.Context.Progress?.Report("trying to prove that no choice is better");
        var master = new MasterProblem(catalogue);
        var given = LowerBound;
        Search(master, new Separator(catalogue, master, effort, Highest), aim, limit, evaluate);
        if (LowerBound > given && LowerBound > limit() && !IsConfirmed(master, limit()))
        {
            LowerBound = given;
        }
    }

    /// <summary>The solver's word alone makes nothing optimal or infeasible.</summary>
    private bool IsConfirmed(MasterProblem master, double limit)
    {
        var check = new Effort(catalogue.Bare.Problem, Math.Max(LeastEffortToCheck, EffortsToCheck * effort.Spent), effort.Context);
        return master.IsRefuted(limit, check);
    }

    private void Search(MasterProblem master, Separator separator, ProofAim aim, Func<double> limit, Func<Choice, ProofOutcome> evaluate)
    {
        var least = LowerBound;
        while (least <= limit() && effort.IsLeft)
        {
            var (picks, isProven) = master.Propose(solver, aim, limit(), effort);
            var choice = picks is null ? null : catalogue.Choose(picks);
            if (isProven && (choice is null || aim == ProofAim.RaiseTheBound))
            {
                least = Math.Max(least, choice?.Price ?? double.PositiveInfinity);
            }

            if (IsSound)
            {
                LowerBound = least;
            }

            if (choice is null)
            {
                return;
            }

            if (choice.Network.SurelyMissesBound)
            {
                separator.RuleOut(choice);
                continue;
            }

            var outcome = choice.Network.MeetsBound ? evaluate(choice) : ProofOutcome.Undecided;
            IsSound &= outcome != ProofOutcome.Undecided;
            if (outcome != ProofOutcome.Accepted)
            {
                separator.RequireMoreThan(choice);
            }
        }
    }
}
