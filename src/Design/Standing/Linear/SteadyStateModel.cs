namespace Acuity.Design;

/// <summary>The steady-state error of a Kalman filter on x′ = F x + w, from the Riccati equation. The noise is w's covariance.</summary>
internal sealed record SteadyStateModel(Matrix<double> Transition, Matrix<double> ProcessNoise, Matrix<double> NoiseRoot)
    : StandingModel, IValidatorSource
{
    /// <summary>The model with the user's own filter. Null where only matrices were given.</summary>
    public Scenario? Filtered { get; init; }

    public override ErrorTerms Terms => base.Terms with
    {
        Proven = "by the Riccati equation: the settled posterior",
        Meaning = "That is where a Kalman filter settles if the sensors are read at every step",
        Uncalibrated = "These errors are where a Kalman filter settles, and are not calibrated.",
    };

    public override Scenario? RunningFilter => Filtered;

    public override int Shortlist => 4;

    public override IEnumerable<double[]> Fingerprint => [Transition.ToColumnMajorArray(), ProcessNoise.ToColumnMajorArray()];

    public override ErrorModel For(DesignProblem problem) => problem.Every.Any(steps => steps > 1) ? new MixedRatesModel(this) : this;

    /// <summary>Whether each scenario's own filter, if it has one, is as good as Kalman's.</summary>
    public static bool HasExactFilters(DesignProblem problem) => problem.Scenarios
        .Select(prior => Own(prior)!.RunningFilter?.Filter)
        .All(filter => filter is null || KalmanFilter.IsEquivalent(filter));

    public DesignValidator Validator(ValidationRequest request) =>
        HasExactFilters(request.Problem) ? new KalmanValidator(request) : new OwnFilterValidator(request, Filtered);

    public override Optimum Cheapest(PosedProblem posed, double[] installed, IReadOnlyList<int> losses, BackendCalls calls) =>
        new RiccatiOptimizer((FilterProblem)posed, losses, calls).Cheapest(installed);

    public override SdpProblem Export(PosedProblem posed, double[] installed, LmiForm form)
    {
        var losses = Lists.Indices(posed.FallibleDevices);
        var subproblem = new SteadyStateSubproblem((FilterProblem)posed, losses, installed, posed.Improvable(installed));
        return TiedSdp.Of(new SteadyStateLmi(subproblem, form).ToSdp(costUnit: 1), posed.Layout.TiesAmong(subproblem.Sensors));
    }

    protected override FilterScenario Scenario(DesignProblem problem, JointPrior prior) => LinearScenario.Of(problem, prior, this);
}
