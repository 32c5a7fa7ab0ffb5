namespace Acuity.Design;

/// <summary>The one loop of every request: choose a design, measure its true error, tighten the bound, and choose again.</summary>
internal static class Calibrator
{
    /// <summary>The validator's final decision. If the work is stopped, that is the best one that the validator can vouch for.</summary>
    public static Decision Run(DesignValidator validator, Func<DesignProblem, Decision> choose)
    {
        List<Attempt> attempts = [];
        try
        {
            for (var next = validator.First(); next is not null; next = validator.Tighten(attempts))
            {
                attempts.Add(new Attempt(next.Tightening, (next.Trial ?? choose)(next.Problem)));
                if (attempts[^1].Design.MeetsBound)
                {
                    attempts[^1] = validator.Measure(attempts[^1]);
                }
            }

            return validator.Conclude(attempts);
        }
        catch (OperationCanceledException) when (attempts.Count > 0 && validator.Context.IsStopped)
        {
            if (validator.CutShort(attempts) is { } decision)
            {
                return decision;
            }

            throw;
        }
    }

    /// <summary>A choice for the problem itself. One that is made on an approximation goes through the loop, with an exact check.</summary>
    public static Decision Choose(DesignProblem problem, Func<DesignProblem, Decision> choose, SolveContext context) =>
        ErrorModel.Of(problem) is IApproximation model ? Run(model.ExactCheck(problem, context), choose) : choose(problem);
}

/// <summary>A problem to choose for, whose bound is the user's times a factor.</summary>
internal sealed record Tightened(DesignProblem Problem, double Tightening)
{
    /// <summary>A quicker way of choosing, for an attempt that only explores.</summary>
    public Func<DesignProblem, Decision>? Trial { get; init; }
}

/// <summary>One round of the loop: the factor on the bound, and what was chosen for that.</summary>
internal sealed record Attempt(double Tightening, Decision Decision)
{
    /// <summary>The ratio to the user's bound that the true error is likely to stay within. NaN until that is measured.</summary>
    public double Promise { get; init; } = double.NaN;

    public SensorDesign Design => Decision.Design;

    public Attempt With(Validation validation) => this with { Decision = Decision with { Validation = validation } };
}
