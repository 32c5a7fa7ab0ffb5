namespace Acuity.Backends.InteriorPoint;

/// <summary>Settings of the <see cref="InteriorPointBackend"/>.</summary>
public sealed class InteriorPointOptions : ICheckedOptions
{
    /// <summary>The relative residuals and gap at which a solve ends, from 1e-14 to 0.1. Default: 1e-7.</summary>
    public double Tolerance { get; set; } = 1e-7;

    /// <summary>The most iterations of one solve. Default: 150.</summary>
    public int MaxIterations { get; set; } = 150;

    /// <summary>The longest time of one solve. Default: no limit.</summary>
    public TimeSpan TimeLimit { get; set; } = TimeSpan.MaxValue;

    void ICheckedOptions.Check() => Stopping.Check(Tolerance, MaxIterations, TimeLimit);
}
