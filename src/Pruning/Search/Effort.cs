namespace Acuity.Pruning;

/// <summary>
/// What a search may still spend. It is counted from the sizes of the problem, in about seconds of a typical machine, so that no
/// result depends on the real time.
/// </summary>
internal sealed class Effort(DesignProblem problem, double allowance, SolveContext context)
{
    private readonly ErrorModel model = ErrorModel.Of(problem);

    public double Spent { get; private set; }

    public double SpentShare => Spent / allowance;

    public SolveContext Context => context;

    public bool IsStopped => context.IsStopped;

    public double Left => allowance - Spent;

    public bool IsLeft => Left > 0 && !IsStopped;

    public void Spend(double amount) => Spent += amount;

    /// <summary>A share of what is left, to be spent on another thread. What it spends is not counted here.</summary>
    public Effort Share(double share) => new(problem, share * Left, context);

    /// <summary>Counts some evaluations of a network of so many sensors.</summary>
    public void Evaluate(int sensors, int times = 1) => Spend(times * Of(sensors));

    /// <summary>The effort of one evaluation of a network of so many sensors, with the effects of all candidates.</summary>
    public double Of(int sensors) => model.WorkInAllCases(problem, sensors);
}
