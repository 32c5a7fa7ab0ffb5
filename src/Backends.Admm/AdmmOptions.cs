namespace Acuity.Backends.Admm;

/// <summary>Settings of the <see cref="AdmmBackend"/>.</summary>
public sealed class AdmmOptions : ICheckedOptions
{
    // The method converges for any relaxation between 0 and 2, but crawls near both ends.
    private const double LeastRelaxation = 0.1;
    private const double MostRelaxation = 1.95;

    /// <summary>The relative residuals and gap at which a solve ends, from 1e-14 to 0.1. Default: 1e-4.</summary>
    public double Tolerance { get; set; } = 1e-4;

    /// <summary>The most iterations of one solve. Default: 20,000.</summary>
    public int MaxIterations { get; set; } = 20_000;

    /// <summary>The longest time of one solve. Default: no limit.</summary>
    public TimeSpan TimeLimit { get; set; } = TimeSpan.MaxValue;

    /// <summary>The over-relaxation, from 0.1 to 1.95; 1 is none. Default: 1.6.</summary>
    public double Relaxation { get; set; } = 1.6;

    /// <summary>The number of past steps that Anderson acceleration combines, up to 100; 0 turns it off. Default: 20.</summary>
    public int Memory { get; set; } = 20;

    void ICheckedOptions.Check()
    {
        Stopping.Check(Tolerance, MaxIterations, TimeLimit);
        Require.Between(Relaxation, LeastRelaxation, MostRelaxation, nameof(Relaxation));
        Require.Between(Memory, 0, 100, nameof(Memory));
    }
}
