using Acuity.Filters;

namespace Acuity;

/// <summary>One problem on one model, posed under any filter: as a window, a standing network or a schedule, whichever it is.</summary>
internal sealed class FilterTrial
{
    private readonly DesignProblem problem;
    private readonly Scenario scenario;
    private readonly ISdpBackend backend;
    private readonly DesignOptions settings;

    public FilterTrial(DesignProblem problem, Scenario? scenario, ISdpBackend backend, DesignOptions settings)
    {
        problem.Check();
        this.problem = problem;
        this.backend = backend;
        this.settings = settings;
        this.scenario = scenario ?? throw new InputException("prior.kind", "must be 'model' to compare filters: no other prior has one");
        Require.That(problem.OtherScenarios.Count == 0, "scenarios", $"cannot be compared under several filters, which follow one model");
        Require.That(!problem.SeeksAccuracy, "`filters`", $"are compared by what a bound costs, which a budget or a count would fix");
        Require.That(
            problem.Bound.Kind != BoundKind.FractionOfPrior,
            problem.Bound.Place,
            $"is of each filter's own prior, so no two would aim at the same accuracy. Give a covariance or a variance");
    }

    /// <summary>Seeds each filter.</summary>
    public int Seed { get; init; }

    /// <summary>The number of fresh members that tell a window's true error, or null for the default.</summary>
    public int? TestMembers { get; init; }

    /// <summary>Designs under a filter, tells the true error, and then finds the cost at which that just meets the bound.</summary>
    public FilterResult Run(string name, IFilter filter, PlanOptions options, CancellationToken cancellation)
    {
        options.Progress?.Report($"designing for {name}");
        using var context = new SolveContext(options.TimeLimit, keepsBest: false, cancellation) { Seed = options.Seed };
        Answer Answer(Source source, PlanOptions asked) =>
            new Request(Question.Of(source.Problem, asked), asked, backend, settings, context) { Loosens = true }.Answer(source);
        Answer? claim = null;
        try
        {
            context.ThrowIfDiscarded();
            var source = Posed(scenario with { Filter = filter });
            claim = Answer(source, options with { Validate = true, Calibrate = false });
            var match = claim.Validation?.Ratio is null ? null : Answer(source, options with { Calibrate = true });
            context.ThrowIfDiscarded();
            return new FilterResult(name) { Claim = claim, Match = match };
        }
        catch (InputException fault)
        {
            return new FilterResult(name) { Claim = claim, Refusal = $"{fault.Message.TrimEnd('.')}." };
        }
        catch (OperationCanceledException) when (context.IsCutShort)
        {
            return new FilterResult(name) { Claim = claim, Refusal = $"{context.Cause}." };
        }
    }

    private Source Posed(Scenario own)
    {
        var model = ErrorModel.Of(problem);
        if (!model.Has(Ability.OneUpdate))
        {
            var prior = model.Schedule is { } schedule ? Prior.Scheduled(own, schedule) : Prior.Standing(own);
            return Source.Of(problem with { Prior = prior });
        }

        var window = LoadedPrior.OfAWindow(own, Seed, TestMembers);
        return Source.Of(problem with { Prior = window.Prior }) with { Validator = window.Validator };
    }
}
