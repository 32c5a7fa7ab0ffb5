namespace Acuity.Design;

/// <summary>The ways to write a design problem as a linear matrix inequality.</summary>
public enum LmiForm
{
    /// <summary>On the sensors' span, with rank-one or diagonal coefficients. It covers every problem.</summary>
    Reduced,

    /// <summary>Theorem 1 of Das and Bhattacharya as printed. It needs a matrix bound and independent sensors, and is slower.</summary>
    Paper,
}

/// <summary>Settings of the <see cref="Designer"/>.</summary>
public sealed class DesignOptions : ICheckedOptions
{
    /// <summary>The formulation. Default: <see cref="LmiForm.Reduced"/>.</summary>
    public LmiForm Form { get; set; }

    /// <summary>
    /// The share of the cost by which an optimal design may exceed its lower bound, from 1e-10 to 0.5.
    /// Default: ten times the back end's tolerance, within that range.
    /// </summary>
    public double? Tolerance { get; set; }

    /// <summary>Whether each point of a sweep starts from the points before it. Default: true.</summary>
    public bool WarmStarts { get; set; } = true;

    internal double ToleranceFor(ISdpBackend backend) => Tolerance ?? Math.Clamp(10 * backend.Tolerance, 1e-10, 0.5);

    void ICheckedOptions.Check()
    {
        Require.That(Enum.IsDefined(Form), nameof(Form), $"is not a known form");
        Require.Between(Tolerance ?? 0.1, 1e-10, 0.5, nameof(Tolerance));
    }
}
