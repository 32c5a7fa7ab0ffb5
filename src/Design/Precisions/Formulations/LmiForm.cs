namespace Acuity.Design;

/// <summary>The ways to write a design problem as a linear matrix inequality.</summary>
public enum LmiForm
{
    /// <summary>On the sensors' span, with rank-one or diagonal coefficients. It covers every problem.</summary>
    Reduced,

    /// <summary>Theorem 1 of Das and Bhattacharya as printed. It needs a matrix bound and independent sensors, and is slower.</summary>
    Paper,
}
