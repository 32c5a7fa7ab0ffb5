namespace Acuity.Backends.InteriorPoint;

/// <summary>Z or X in one block, with its search direction.</summary>
internal abstract class ConeVariable(BlockMap map)
{
    public Dense Value { get; } = map.NewMatrix();

    public Dense Direction { get; } = map.NewMatrix();

    /// <summary>What the last <see cref="FindLongestStep"/> found.</summary>
    public double LongestStep { get; protected set; }

    /// <summary>Whether the last <see cref="Try"/> stayed inside the cone.</summary>
    public bool TrialIsInterior { get; private set; }

    /// <summary>Estimates how far the direction can be followed inside the cone. A step beyond 1 need not be exact.</summary>
    public abstract void FindLongestStep(double accuracy);

    public void Try(double step) => TrialIsInterior = IsInterior(step);

    /// <summary>Takes the step that was last tried.</summary>
    public void Move(double step) => Vectors.Add(step, Direction.Values, Value.Values);

    /// <summary>Starts from a given point, and says whether that is inside the cone.</summary>
    public bool TryStart(Dense value)
    {
        value.CopyTo(Value);
        return IsInterior(0);
    }

    protected abstract bool IsInterior(double step);
}
