namespace Acuity;

/// <summary>The cheapest precisions that meet the bound, or the most accurate that a budget buys.</summary>
internal sealed class PrecisionsQuestion(DesignProblem problem) : Question(problem)
{
    public override int Resamples => new CalibrationOptions().Resamples;

    public override string OfTheAlternatives => Problem.Prior.SensorCount > AlternativeSteps.MostCandidates
        ? "They may keep to the sensors of the answer, so asking for one outright may cost a little less."
        : "";

    public override Decision Choose(DesignProblem posed, ChoiceTools tools) =>
        new(tools.Designer.Design(posed, tools.Sweep ?? new(), tools.Iterations, tools.Context.Stop));

    public override Neighbours Neighbours(SensorDesign design, double scale) =>
        AlternativeSteps.OfTheBound(Problem with { Budget = null }, design, scale, posed => new PrecisionsQuestion(posed));
}
