namespace Acuity.Design;

/// <summary>Records a back end's error against its iterations, counted over all the solves of one design.</summary>
internal sealed class Convergence : IProgress<SdpProgress>
{
    private int earlier;
    private int last;

    public List<(double Iteration, double Error)> Points { get; } = [];

    public void Report(SdpProgress value)
    {
        var isNewSolve = value.Iteration < last;
        if (isNewSolve)
        {
            earlier += last;
        }

        last = value.Iteration;
        if (value.Error is > 0 and < double.MaxValue)
        {
            Points.Add((earlier + last, value.Error));
        }
    }
}
