namespace Acuity.Design;

/// <summary>
/// Evaluates on the kernel itself what was chosen on a Nyström approximation. The error is then exact, while nothing that was proven on
/// the approximation still stands. A choice that misses is made again, with its sensors among the inducing points.
/// </summary>
internal sealed class NystromValidator(ValidationRequest request) : DesignValidator(request)
{
    private const int MostAttempts = 4;

    // The exact ratio, as the scale of a count or a budget, is raised by this share to cover its own rounding.
    private const double Rounding = 1e-9;

    private static readonly string OnAnApproximation =
        Invariant($"Among more than {Limits.WholePlaces:N0} places, the choice is made on a sketch of the covariance");

    private string Stopped => Context.IsStopped ? " The work was stopped early." : "";

    public override Tightened First() => ExactAtSensorsOf([], 1);

    public override Attempt Measure(Attempt attempt) => attempt with { Promise = DesignCheck.Ratio(Problem, attempt.Design.Precisions) };

    public override Tightened? Tighten(IReadOnlyList<Attempt> attempts) =>
        attempts[^1].Promise > 1 && !Problem.SeeksAccuracy && attempts.Count < MostAttempts && !Context.IsStopped
            ? ExactAtSensorsOf(attempts, attempts[^1].Tightening / (attempts[^1].Promise * (1 + Rounding)))
            : null;

    public override Decision Conclude(IReadOnlyList<Attempt> attempts)
    {
        var last = attempts[^1];
        var design = last.Design;
        if (!design.MeetsBound)
        {
            return Failure(design.Backend, $"{OnAnApproximation}, so this is not proven of the field itself. {design.Reason}");
        }

        if (Problem.SeeksAccuracy)
        {
            return Unproven(last, design with { Scale = last.Promise * (1 + Rounding), Ratio = 1 / (1 + Rounding), ScaleByCount = [] });
        }

        return last.Promise <= 1
            ? Unproven(last, design with { Ratio = last.Promise })
            : Failure("", $"{OnAnApproximation}, and none of those choices met the bound on the field itself.{Stopped}");
    }

    public override Decision? CutShort(IReadOnlyList<Attempt> attempts) => null;

    private Tightened ExactAtSensorsOf(IReadOnlyList<Attempt> attempts, double tightening)
    {
        var installed = Lists.Where(Problem.Prior.SensorCount, sensor => Problem.InstalledPrecision(sensor) > 0);
        var sensors = installed.Union(attempts.SelectMany(attempt => attempt.Design.UsedSensors));
        return new Tightened(ErrorModel.Of(Problem).ForSearch(Problem, sensors).Scaled(tightening), tightening);
    }

    private Decision Unproven(Attempt attempt, SensorDesign design)
    {
        var reason = $"{OnAnApproximation}. Its error is exact, but it is not proven that no other choice is better.{Stopped}";
        var unproven = attempt.Decision.With(design with { Status = DesignStatus.Feasible, LowerBound = 0, Reason = reason });
        return unproven.Pruned is { } pruned
            ? unproven with { Pruned = pruned with { LowerBound = 0, StopReason = $"The search found no fewer.{Stopped}" } }
            : unproven;
    }

    private Decision Failure(string backend, string reason) =>
        new(DesignCheck.NoDesign(Problem, DesignStatus.Failed, reason.TrimEnd()) with { Backend = backend });
}
