namespace Acuity.Design;

/// <summary>Whether a bound can be met at all, and why not. No solver has a say in it.</summary>
internal static class Feasibility
{
    private const int MostTargetsNamed = 8;
    private const int AdvisedDigits = 6;

    // Under a mean or a matrix bound, a target is named if it carries at least this share of what the worst one carries.
    private const double BlamedShare = 0.3;

    // A bound that only perfect sensors reach needs this much room for finite precisions to meet it.
    private const double AdvisedRoom = 1e-6;

    /// <summary>Whether finite precisions, up to those of this update, meet the bound. Infinite ones stand for a limit.</summary>
    public static bool IsAttained(FactorUpdate limit)
    {
        var finite = limit.Read.Finite();
        if (limit.Ratio != 1 || finite.Sensors.Length == limit.Read.Sensors.Length)
        {
            return limit.Ratio <= 1;
        }

        // A variance either ignores a sensor or falls for ever as that one improves. Those that end on the bound must ignore them.
        var without = limit.Scenario.Exactly(finite);
        var all = limit.Scenario.AllTargets;
        if (limit.Scenario.Criterion == Criterion.Spectral)
        {
            var (values, vectors) = SymmetricEigen.Decompose(Product.Gram(limit.Residual(all)));
            var binding = vectors.ColumnsFrom(Math.Min(values.Length - 1, values.Count(value => Ratios.Snap(value) < 1)));
            return Product.Of(without.Residual(all), binding).SquaredColumnNorms().All(variance => variance <= 1 + Ratios.Undecided);
        }

        return limit.Scenario.Criterion == Criterion.Total
            ? without.Ratio <= 1
            : all.All(target => Ratios.Snap(limit.TargetVariances[target]) < 1 || Ratios.Snap(without.TargetVariances[target]) <= 1);
    }

    /// <summary>The same in every scenario, and after every loss.</summary>
    public static bool IsAttained(WhitenedProblem problem, Selection read) =>
        problem.Outcomes(read).All(outcome => problem.Scenarios.All(scenario => IsAttained(scenario.Exactly(outcome.Left))));

    /// <summary>Why the bound is out of reach; null if it is not, or if rounding leaves that open.</summary>
    public static Infeasibility? Obstacle(WhitenedProblem problem)
    {
        var atCaps = problem.WorstAt(problem.Caps);
        var caps = Selection.Of(problem.Caps);
        var isOut = atCaps.Ratio == 1 ? !IsAttained(problem, caps) : atCaps.Ratio > 1 + Ratios.Undecided;
        if (!isOut || problem.RoundingError(caps, atCaps.Ratio) > atCaps.Ratio - 1)
        {
            return null;
        }

        var uncapped = Array.ConvertAll(problem.Caps, cap => cap > 0 ? double.PositiveInfinity : 0);
        var perfect = problem.Caps.AsSpan().SequenceEqual(uncapped) ? atCaps : problem.WorstAt(uncapped);
        return new Infeasibility(atCaps.Ratio, perfect.Ratio, Uncovered(perfect.Ratio < 1 ? atCaps : perfect));
    }

    /// <summary>The user's targets that carry most of the excess over the bound, worst first.</summary>
    public static int[] Uncovered(FactorUpdate update)
    {
        var scenario = update.Scenario;
        var named = new WhitenedScenario(scenario.Named).Exactly(update.Read);
        var blame = scenario.Criterion == Criterion.Spectral
            ? scenario.Named.Targets.SquaredProjections(update.Lift(update.DirectionsAbove(1)))
            : named.TargetVariances;
        return MostBlamed(blame, scenario.Criterion);
    }

    /// <summary>The targets to name, given each one's part in the error.</summary>
    public static int[] MostBlamed(double[] blame, Criterion criterion)
    {
        var level = criterion == Criterion.Worst ? Math.Min(1, blame.Max()) : BlamedShare * blame.Max();
        return Lists.Where(blame.Length, target => blame[target] >= level).Descending(target => blame[target]);
    }

    public static string Explain(Infeasibility why, DesignProblem problem)
    {
        var where = problem.OtherScenarios.Count > 0 ? " That is in the worst scenario." : "";
        var when = problem.Failures > 0 ? " That is after the worst loss of one sensor." : "";
        if (why.GrowingStates.Count > 0)
        {
            var states = Wording.List(why.GrowingStates.Select(problem.Prior.StateName));
            return $"No sensor sees a mode of {states} that does not decay, so the filter's error there never settles.{where}{when} "
                + "Other sensors are needed, or a model without that mode.";
        }

        var floor = problem.NoiseFloor is null ? "" : ", or its noise floor hides it";
        var cause = why switch
        {
            { EnergyIsToBlame: true } =>
                Invariant($"The devices have too little energy: however it is spent, the error is at least {why.BestRatio:G4} times ")
                + "the bound at some step.",
            { CapsAreToBlame: true } =>
                Invariant($"The caps on precision are too low: with every sensor at its cap the error is {why.BestRatio:G6} times ")
                + Invariant($"the bound, while perfect sensors would reach {why.PerfectRatio:G3}."),
            { PerfectRatio: 1 } => "Only perfect sensors would reach the bound: at any finite precision the error stays above it.",
            { Step: not null } =>
                Invariant($"Even perfect readings, wherever one is on offer, leave {why.PerfectRatio:G6} times the bound")
                + $"{(problem.NoiseFloor is null ? "" : " with the noise floor")}, so other sensors or other times are needed.",
            _ => Invariant($"The sensors are blind to part of the state{floor}: even perfect ones leave {why.PerfectRatio:G6} times ")
                + "the bound, so other sensors are needed.",
        };
        var tightest = why.BestRatio * (1 + AdvisedRoom);
        var names = Wording.List(why.States.Take(MostTargetsNamed).Select(problem.TargetName));
        var more = why.States.Count > MostTargetsNamed ? Invariant($" and {why.States.Count - MostTargetsNamed} more") : "";
        var step = why.Step is null ? "" : Invariant($", at step {why.Step}");
        var blame = $"{cause}{where}{when} Most affected: {names}{more}{step}.";
        if (!why.IsTheTightest)
        {
            return blame;
        }

        return $"{blame} The tightest bound within reach is "
            + $"{Wording.RoundedUp(tightest, AdvisedDigits)} times this one "
            + $"(scale {Wording.RoundedUp(tightest * problem.Bound.Scale, AdvisedDigits)}).";
    }
}
