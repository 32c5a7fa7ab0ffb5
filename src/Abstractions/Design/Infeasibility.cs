namespace Acuity.Abstractions;

/// <summary>Why no design meets a bound.</summary>
/// <param name="BestRatio">The ratio with every sensor at its cap, or perfect. The bound times this is the tightest within reach.</param>
/// <param name="PerfectRatio">The ratio if every sensor that is allowed were perfect.</param>
/// <param name="States">The indices of the targets most to blame, worst first.</param>
public sealed record Infeasibility(double BestRatio, double PerfectRatio, IReadOnlyList<int> States)
{
    /// <summary>True when higher caps would do; false when the sensors are blind to something that the bound limits.</summary>
    public bool CapsAreToBlame => PerfectRatio < 1;

    /// <summary>For a schedule or mixed rates: the step, from 1, at which those targets are worst. Otherwise null.</summary>
    public int? Step { get; internal init; }

    /// <summary>Whether the caps would do, but the devices' energy does not. The ratios are then the best within that energy.</summary>
    internal bool EnergyIsToBlame { get; init; }

    /// <summary>False where rules that the best ratio leaves out may put it out of reach too.</summary>
    internal bool IsTheTightest { get; init; } = true;

    /// <summary>For a standing network whose ratios are infinite: the states whose error grows without limit.</summary>
    internal IReadOnlyList<int> GrowingStates { get; init; } = [];
}
