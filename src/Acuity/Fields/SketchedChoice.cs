namespace Acuity;

/// <summary>
/// A choice among more places than a whole covariance can hold. It is made on a sketch, and then evaluated on the kernel itself. So its
/// error is exact, while nothing that was proven on the sketch still stands.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="choose">Answers its question for a problem like it.</param>
/// <param name="stop">Ends the work with the best so far.</param>
internal sealed class SketchedChoice(DesignProblem problem, Func<DesignProblem, Decision> choose, CancellationToken stop)
{
    // A choice that misses the bound is made again, on a sketch that is exact at its sensors, up to so many times in all.
    private const int MostRounds = 4;

    // The exact ratio, as the scale of a count or a budget, is raised by this share to cover its own rounding.
    private const double Rounding = 1e-9;

    private static readonly string Sketch =
        Invariant($"Among more than {Limits.WholePlaces:N0} places, the choice is made on a sketch of the covariance");

    private string Stopped => stop.IsCancellationRequested ? " The work was stopped early." : "";

    public Decision Decide()
    {
        HashSet<int> anchors = [.. Lists.Where(problem.Prior.SensorCount, sensor => problem.InstalledPrecision(sensor) > 0)];
        var tightening = 1.0;
        for (var round = 0; round < MostRounds && (round == 0 || !stop.IsCancellationRequested); round++)
        {
            var decision = choose(FieldPrior.ForChoosing(problem, anchors).Scaled(tightening));
            var design = decision.Design;
            if (!design.MeetsBound)
            {
                return Failure(design, $"{Sketch}, so this is not proven of the field itself. {design.Reason}");
            }

            var ratio = Posterior.Ratio(problem, design.Precisions);
            if (problem.SeeksAccuracy)
            {
                return Unproven(decision, design with { Scale = ratio * (1 + Rounding), Ratio = 1 / (1 + Rounding), ScaleByCount = [] });
            }

            if (ratio <= 1)
            {
                return Unproven(decision, design with { Ratio = ratio });
            }

            anchors.UnionWith(design.UsedSensors);
            tightening /= ratio * (1 + Rounding);
        }

        return Failure(null, $"{Sketch}, and none of those choices met the bound on the field itself.{Stopped}");
    }

    private Decision Unproven(Decision decision, SensorDesign design)
    {
        var reason = $"{Sketch}. Its error is exact, but it is not proven that no other choice is better.{Stopped}";
        var unproven = decision.With(design with { Status = DesignStatus.Feasible, LowerBound = 0, Reason = reason });
        return unproven.Pruned is { } pruned
            ? unproven with { Pruned = pruned with { LowerBound = 0, StopReason = $"The search found no fewer.{Stopped}" } }
            : unproven;
    }

    private Decision Failure(SensorDesign? last, string reason) =>
        new(DesignCheck.NoDesign(problem, DesignStatus.Failed, reason.TrimEnd()) with { Backend = last?.Backend ?? "" });
}
