using System.Diagnostics;

namespace Acuity.Design;

/// <summary>
/// Finds the cheapest precisions that meet a bound. It takes nothing on the back end's word, and is safe to share between threads.
/// </summary>
/// <param name="backend">The SDP solver.</param>
/// <param name="options">The settings, or null for the defaults.</param>
public sealed class Designer(ISdpBackend backend, DesignOptions? options = null) : IDesigner
{
    private readonly DesignOptions options = CheckedOptions.OrDefault(options);

    /// <summary>The whole problem as one SDP whose optimum is the least cost, for another solver.</summary>
    /// <exception cref="InputException">The problem has no such SDP: it is infeasible, or does not suit the form.</exception>
    public static SdpProblem Export(DesignProblem problem, LmiForm form = LmiForm.Reduced)
    {
        var whitened = WhitenedProblem.Of(problem);
        var allowed = whitened.Candidates.Allowed();
        Require.That(allowed.Length > 0, "sensors", $"none is allowed and varies, so there is no SDP to write");
        Require.Between(allowed.Length, 1, Limits.SdpVariables, "the number of sensors in an exported SDP");
        if (whitened.Ratio(whitened.Candidates.Caps) > 1)
        {
            throw new InputException(
                "bound", "is out of reach, so there is no SDP to write. " + Diagnosis.Explain(Diagnosis.Of(whitened), problem));
        }

        var span = new SensorSpan(whitened, allowed);
        var scale = EqualSpend.Find(span);
        int[] targets = [.. Enumerable.Range(0, whitened.Targets.Columns)];
        return Formulation.Of(form, span, scale, targets).ToSdp(userCost: true);
    }

    /// <inheritdoc/>
    public SensorDesign Design(DesignProblem problem, IProgress<SdpProgress>? progress = null, CancellationToken cancellation = default)
    {
        var started = Stopwatch.GetTimestamp();
        var (design, _) = Solve(problem, WhitenedProblem.Of(problem), [], progress, cancellation);
        return design with { Elapsed = Stopwatch.GetElapsedTime(started) };
    }

    /// <summary>
    /// A design for each of the scales, which replace the bound's own, computed as it is asked for. The points share the
    /// whitening, and each starts from those before it. An infeasible point is a result like any other.
    /// </summary>
    public IEnumerable<SensorDesign> Sweep(DesignProblem problem, IEnumerable<double> scales, CancellationToken cancellation = default)
    {
        WhitenedProblem? shared = null;
        var trail = new Trail();
        foreach (var scale in scales)
        {
            var started = Stopwatch.GetTimestamp();
            var point = problem.AtScale(scale);
            shared ??= WhitenedProblem.Of(problem.AtScale(1));
            var (design, anchor) = Solve(point, shared.Loosened(scale), options.WarmStarts ? trail.Predict(scale) : [], null, cancellation);
            trail.Add(scale, anchor);
            yield return design with { Elapsed = Stopwatch.GetElapsedTime(started) };
        }
    }

    private (SensorDesign Design, Anchor? Anchor) Solve(
        DesignProblem problem,
        WhitenedProblem whitened,
        IReadOnlyList<(double Weight, Anchor Anchor)> start,
        IProgress<SdpProgress>? progress,
        CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var unaided = new SensorDesign
        {
            Status = DesignStatus.Optimal,
            Precisions = new double[whitened.Candidates.Count],
            Ratio = whitened.Criterion.Ratio(whitened.Targets),
            Backend = backend.Name,
        };
        if (unaided.Ratio <= 1)
        {
            return (unaided, null);
        }

        var calls = new SdpCalls(backend, start, progress, cancellation);
        var optimum = FreeSensors.Around(whitened, paid => new Optimizer(paid, calls, options.Form, options.ToleranceFor(backend)).Run());
        unaided = unaided with { Iterations = optimum.Iterations };
        return (Check(problem, whitened, optimum, unaided) ?? Refuse(problem, whitened, optimum, unaided), optimum.Anchor);
    }

    /// <summary>The design, if the posterior evaluated directly at the very precisions to be reported meets the bound.</summary>
    private SensorDesign? Check(DesignProblem problem, WhitenedProblem whitened, Optimum optimum, SensorDesign unaided)
    {
        if (optimum.Strengths is null)
        {
            return null;
        }

        // The search's own evaluation may differ from this one by rounding, which a slight rise covers.
        var found = whitened.Candidates.ToPrecisions(optimum.Strengths);
        foreach (var rise in (ReadOnlySpan<double>)[0, 1e-12, 1e-9, 1e-7, 1e-5, 1e-3])
        {
            double[] precisions = [.. found.Select((precision, sensor) => Math.Min(precision * (1 + rise), problem.MaxPrecision(sensor)))];
            var (ratio, cost) = (whitened.Ratio(whitened.Candidates.ToStrengths(precisions)), problem.CostOf(precisions));
            if (ratio <= 1 && double.IsFinite(cost))
            {
                var design = unaided with
                {
                    Precisions = precisions,
                    Ratio = ratio,
                    Cost = cost,
                    LowerBound = Math.Min(cost, optimum.LowerBound),
                };
                return design.Gap <= options.ToleranceFor(backend) ? design : design with
                {
                    Status = DesignStatus.Feasible,
                    Reason = Invariant($"The bound is met, but the cost may exceed the least by {design.Gap:G2} of itself ")
                        + $"(the back end ended as {optimum.LastStatus}).",
                };
            }
        }

        return null;
    }

    private static SensorDesign Refuse(DesignProblem problem, WhitenedProblem whitened, Optimum optimum, SensorDesign unaided)
    {
        var why = Diagnosis.Of(whitened);
        return why.BestRatio >= 1
            ? unaided with { Status = DesignStatus.Infeasible, Infeasibility = why, Reason = Diagnosis.Explain(why, problem) }
            : unaided with
            {
                Status = DesignStatus.Failed,
                LowerBound = optimum.LowerBound,
                Reason = Invariant($"The bound is within reach (best ratio {why.BestRatio:G9}), but no design passed the direct check. ")
                    + "Try another back end, or a looser bound.",
            };
    }
}
