namespace Acuity.Backends.InteriorPoint;

/// <summary>Lengths of a step: one for x and Z, one for X.</summary>
internal readonly record struct Step(double Primal, double Dual)
{
    public double Shorter => Math.Min(Primal, Dual);
}

/// <summary>Moves an iterate along its direction without leaving the cones.</summary>
internal sealed class Stepper(Iterate iterate)
{
    // A step that leaves the cone has usually only just done so, so its first retreats are short.
    private const double GentleRetreat = 0.85;

    private const int MaxRetreats = 12;

    private readonly Cone[] cones = iterate.Cones;
    private readonly bool parallel = iterate.Work > 1e5;

    /// <summary>The given fraction of the way to the boundary, and at most a full step.</summary>
    public Step Longest(double fraction, double accuracy)
    {
        Workers.For(2 * cones.Length, parallel, (cones, accuracy), static (job, i) =>
            (i % 2 == 0 ? job.cones[i / 2].Slack : job.cones[i / 2].Dual).FindLongestStep(job.accuracy));
        double primal = 1;
        double dual = 1;
        foreach (var cone in cones)
        {
            primal = Math.Min(primal, fraction * cone.Slack.LongestStep);
            dual = Math.Min(dual, fraction * cone.Dual.LongestStep);
        }

        return new(primal, dual);
    }

    /// <summary>⟨X, Z⟩ after a step.</summary>
    public double ComplementarityAfter(Step step)
    {
        var sum = iterate.Complementarity;
        foreach (var cone in cones)
        {
            sum += step.Primal * Vectors.Dot(cone.Slack.Direction.Values, cone.Dual.Value.Values);
            sum += step.Dual * Vectors.Dot(cone.Slack.Value.Values, cone.Dual.Direction.Values);
            sum += step.Primal * step.Dual * Vectors.Dot(cone.Slack.Direction.Values, cone.Dual.Direction.Values);
        }

        return Math.Max(0, sum);
    }

    /// <summary>Takes the step, shortened where its estimated length proves too long. False when no length is safe.</summary>
    public bool TryTake(Step step, double[] direction)
    {
        for (var retreat = 0; retreat < MaxRetreats; retreat++)
        {
            Workers.For(2 * cones.Length, parallel, (cones, step), static (job, i) =>
                (i % 2 == 0 ? job.cones[i / 2].Slack : job.cones[i / 2].Dual).Try(i % 2 == 0 ? job.step.Primal : job.step.Dual));
            var primalFits = Array.TrueForAll(cones, static cone => cone.Slack.TrialIsInterior);
            var dualFits = Array.TrueForAll(cones, static cone => cone.Dual.TrialIsInterior);
            if (primalFits && dualFits)
            {
                Move(step, direction);
                return true;
            }

            var shrink = retreat < 2 ? GentleRetreat : 0.5;
            step = new(step.Primal * (primalFits ? 1 : shrink), step.Dual * (dualFits ? 1 : shrink));
        }

        return false;
    }

    private void Move(Step step, double[] direction)
    {
        Vectors.Add(step.Primal, direction, iterate.Primal);
        foreach (var cone in cones)
        {
            cone.Slack.Move(step.Primal);
            cone.Dual.Move(step.Dual);
            if (!cone.IsFeasible)
            {
                Vectors.Scale(1 - step.Primal, cone.Residual.Values);
                cone.IsFeasible = step.Primal == 1;
            }
        }
    }
}
