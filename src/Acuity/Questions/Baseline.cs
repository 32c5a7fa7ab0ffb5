namespace Acuity;

/// <summary>A simpler way to plan than the answer's, with what gives its precisions. That gives null where it has none.</summary>
internal sealed record Baseline(string Name, Func<double[]?> Plan)
{
    public const string Myopic = "Choosing step by step";
}
