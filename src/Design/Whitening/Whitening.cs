namespace Acuity.Design;

/// <summary>The one place where targets, a noise floor, shrinkage and the bound become changes to a prior's factors.</summary>
internal static class Whitening
{
    // A direction in which the prior varies less than this share is rounding, not part of its range.
    private const double RangeTolerance = 1e-8;

    // Factors with more columns than this many times their rows are reduced before anything else is done.
    private const int MostColumnsPerRow = 2;

    /// <summary>The sensors and the targets in the user's units.</summary>
    public static Observables Observe(JointPrior prior, Targets? targets = null, NoiseFloor? floor = null)
    {
        // Shrinkage keeps its diagonal beside the factors, with each target tied to at most one sensor. A weighted sum of states is
        // tied to many, so for it the diagonal must join the factors.
        if (targets?.Weights is not null)
        {
            prior = prior.WithOwnVariancesAsColumns();
        }

        var sensors = Dense.Of(prior.MeasurementFactor);
        var wanted = ReferenceEquals(prior.StateFactor, prior.MeasurementFactor) ? sensors : Dense.Of(prior.StateFactor);
        if (targets is not null)
        {
            wanted = TargetRows(wanted, targets);
        }

        if (floor?.Covariance is { } correlated)
        {
            var root = CovarianceRoot.Of(correlated, NoiseFloor.Place);
            sensors = sensors.Beside(root);
            wanted = wanted.Beside(new Dense(wanted.Rows, root.Columns));
        }

        var observables = Reduce(prior, sensors, wanted);
        return WithOwnParts(observables, prior, targets, floor?.Covariance is null ? floor : null);
    }

    /// <summary>The rows of the targets, from those of the states.</summary>
    public static Dense TargetRows(Dense states, Targets targets) =>
        targets.Weights is { } weights ? Product.Of(Dense.Of(weights), states) : states.PickRows(targets.States!);

    public static WhitenedScenario Whiten(DesignProblem problem, JointPrior prior)
    {
        // Pruning, sweeps and calibration design many times on one prior, so a request keeps its last whitening.
        var latest = SolveContext.Cached<StrongBox<KnownWhitening>>(prior);
        if (latest.Value is not { } known || !known.Suits(problem))
        {
            known = new KnownWhitening(problem.Bound, problem.Targets, problem.NoiseFloor, AtUnitScale(problem, prior));
            latest.Value = known;
        }

        var scenario = known.Scenario.Loosened(problem.Bound.Scale);
        Require.That(
            scenario.LargestVariance < Limits.Magnitude,
            problem.Bound.Place,
            $"is more than {Limits.Magnitude} times tighter than the prior; check its units");
        return scenario;
    }

    /// <summary>The number of targets over which a mean is taken.</summary>
    public static int KnownTargets(DesignProblem problem, JointPrior prior) =>
        problem.Targets?.Count ?? Math.Max(1, prior.StateCount - prior.UnknownStates.Count - prior.Source.RepeatedSamples.Count);

    private static Observables Reduce(JointPrior prior, Dense sensors, Dense targets)
    {
        var isHistory = sensors.IsSameView(targets);
        if (sensors.Columns > MostColumnsPerRow * (sensors.Rows + (isHistory ? 0 : targets.Rows)))
        {
            var joint = Qr.CompressColumns(isHistory ? sensors : sensors.Over(targets));
            var reduced = new Quantities(joint.RowRange(0, sensors.Rows));
            return new Observables(reduced, isHistory ? reduced : new Quantities(joint.RowsFrom(sensors.Rows)));
        }

        var isAsGiven = sensors.Columns == prior.MeasurementFactor.ColumnCount;
        var levels = prior.Hints.HasVagueLevel ? 1 : 0;
        var ofSensors = new Quantities(sensors, isAsGiven && prior.Hints.Formed is { } formed ? Dense.Of(formed) : null, levels);
        var ofTargets = isHistory ? ofSensors : new Quantities(targets, null, levels);
        var grades = isAsGiven ? prior.Hints.Grades : null;
        return new Observables(ofSensors, ofTargets) { Grades = grades, SuitsColumns = prior.Hints.SuitsColumns };
    }

    private static Observables WithOwnParts(Observables observables, JointPrior prior, Targets? targets, NoiseFloor? floor)
    {
        var own = prior.OwnVariances;
        if (own is not null || floor is not null)
        {
            var variances = Lists.Of(prior.SensorCount, sensor => (own?.OfSensors[sensor] ?? 0) + (floor?.Variance(sensor) ?? 0));
            observables = observables with { Sensors = observables.Sensors with { Own = variances } };
        }

        if (own is null)
        {
            return observables;
        }

        var states = targets?.States ?? Lists.Indices(prior.StateCount);
        return observables with
        {
            Targets = observables.Targets with { Own = own.OfStates.Pick(states) },
            Links = new Links(own.SensorOfState.Pick(states), own.OfStates.Pick(states)),
        };
    }

    private static WhitenedScenario AtUnitScale(DesignProblem problem, JointPrior prior)
    {
        var bound = problem.Bound with { Scale = 1 };
        var given = Observe(bound.IsMatrix ? prior.WithOwnVariancesAsColumns() : prior, problem.Targets, problem.NoiseFloor);
        double Limit(int target) =>
            bound.ScaledValue(target) * (bound.Kind == BoundKind.FractionOfPrior ? given.Targets.Variance(target) : 1);
        var named = given with { Targets = given.Targets.Scaled(target => Limit(target) > 0 ? 1 / Math.Sqrt(Limit(target)) : 0) };
        if (bound.Kind == BoundKind.Variance)
        {
            return new WhitenedScenario(named);
        }

        if (bound.Kind == BoundKind.MeanVariance)
        {
            bool IsARepeat(int target) => problem.Targets is null && prior.Source.RepeatedSamples.ContainsKey(target);
            var share = 1 / Math.Sqrt(KnownTargets(problem, prior));
            var shares = named.Targets.Scaled(target => IsARepeat(target) ? 0 : share);
            return new WhitenedScenario(Replace(named, shares.Own is null ? shares.Narrowed() : shares), Criterion.Total, named);
        }

        var whitened = bound switch
        {
            { Kind: BoundKind.FractionOfPrior } => RangeBasis(named.Targets, 1 / Math.Sqrt(bound.Values[0]), given.Grades),
            { Matrix: { } limit } => Decorrelate(given.Targets, CovarianceRoot.Definite(limit, bound.Place)),
            _ => named.Targets,
        };
        return new WhitenedScenario(Replace(named, whitened.Narrowed()), Criterion.Spectral, named);
    }

    private static Observables Replace(Observables observables, Quantities targets) =>
        targets.Factor.IsSameView(observables.Targets.Factor)
            ? observables with { Targets = targets }
            : new Observables(observables.Sensors, targets) { Grades = observables.Grades };

    private static Quantities Decorrelate(Quantities targets, Dense boundRoot)
    {
        var factor = targets.Factor.Clone();
        Triangular.SolveLeft(boundRoot, factor);
        return new Quantities(factor);
    }

    private static Quantities RangeBasis(Quantities targets, double length, double[]? grades)
    {
        var dimension = targets.Factor.Columns;
        var tolerance = RangeTolerance * length * Math.Sqrt(Math.Max(1, (double)targets.Count / dimension));
        var narrowed = grades is null ? targets.Narrowed() : targets;
        var columns = narrowed.Pick(Lists.Indices(narrowed.Count));
        var basis = (grades is null ? Qr.Pivoted(columns, tolerance) : Qr.OfSpan(columns, RangeTolerance, grades)).Basis();
        return new Quantities(basis.Columns > 0 ? basis.Scale(length).Transpose() : new Dense(1, dimension));
    }

    private sealed record KnownWhitening(Bound Bound, Targets? Targets, NoiseFloor? Floor, WhitenedScenario Scenario)
    {
        public bool Suits(DesignProblem problem) =>
            Bound.HasTheShapeOf(problem.Bound) && Targets == problem.Targets && Floor == problem.NoiseFloor;
    }
}
