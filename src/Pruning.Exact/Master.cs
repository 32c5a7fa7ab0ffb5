using Google.OrTools.Sat;

namespace Acuity.Pruning.Exact;

/// <summary>The 0/1 problem: choose optional units, beside those that must stay, so as to obey every cut so far.</summary>
internal sealed class Master(Units units)
{
    // Shares are rounded up to whole parts of this, which only weakens a cut.
    private const int Whole = 1000;

    private readonly List<int[]> cuts = [];

    /// <summary>The number of cuts that are kept.</summary>
    public int Count => cuts.Count;

    /// <summary>Σ shareᵤ·yᵤ ≥ 1, with a share for each optional unit.</summary>
    public void Require(IEnumerable<double> shares) => cuts.Add([.. shares.Select(share => (int)Math.Ceiling(Math.Min(1, share) * Whole))]);

    public void RequireOneOutside(IEnumerable<int> set)
    {
        var inside = set.ToHashSet();
        Require(units.Optional.Select(unit => inside.Contains(unit) ? 0.0 : 1));
    }

    /// <summary>A set one swap from the given one that obeys every cut, if there is one. It is far cheaper than a solve.</summary>
    public int[]? Neighbour(int[] set)
    {
        var chosen = set.Select(unit => Array.BinarySearch(units.Optional, unit)).Where(place => place >= 0).ToArray();
        var sums = cuts.ConvertAll(cut => chosen.Sum(place => cut[place]));
        foreach (var leaving in chosen)
        {
            var open = Enumerable.Range(0, units.Optional.Length).Except(chosen).ToList();
            for (var k = cuts.Count - 1; k >= 0 && open.Count > 0; k--)
            {
                var (cut, missing) = (cuts[k], Whole - sums[k] + cuts[k][leaving]);
                if (missing > 0)
                {
                    open.RemoveAll(place => cut[place] < missing);
                }
            }

            if (open.Count > 0)
            {
                return [.. set.Where(unit => unit != units.Optional[leaving]), units.Optional[open[0]]];
            }
        }

        return null;
    }

    /// <summary>A set of the given size that obeys the cuts; or the proof that none exists; or neither, if time runs out.</summary>
    public (int[]? Set, bool IsExhausted) Propose(int size, TimeSpan limit, CancellationToken cancellation)
    {
        // A superset of a covering set covers too, so a size that is ruled out rules out all smaller ones.
        var model = new CpModel();
        var chosen = Array.ConvertAll(units.Optional, _ => model.NewBoolVar(""));
        model.Add(LinearExpr.Sum(chosen) == size - units.Kept.Length);
        foreach (var cut in cuts)
        {
            if (Array.TrueForAll(cut, share => share is 0 or Whole))
            {
                model.AddBoolOr(chosen.Where((_, place) => cut[place] > 0));
            }
            else
            {
                model.Add(LinearExpr.WeightedSum(chosen, cut) >= Whole);
            }
        }

        using var solver = new CpSolver
        {
            StringParameters = Invariant($"max_time_in_seconds:{Math.Clamp(limit.TotalSeconds, 0.001, 1e9):F3} num_workers:1 ")
                + "cp_model_presolve:false linearization_level:0 cp_model_probing_level:0 symmetry_level:0 catch_sigint_signal:false",
        };
        using var stop = cancellation.Register(solver.StopSearch);
        var status = solver.Solve(model);
        return status is CpSolverStatus.Optimal or CpSolverStatus.Feasible
            ? ([.. units.Kept, .. units.Optional.Where((_, place) => solver.BooleanValue(chosen[place]))], false)
            : (null, status == CpSolverStatus.Infeasible);
    }
}
