namespace Acuity.Abstractions;

/// <summary>Each reading of a schedule is made at its cap or not at all. A problem's costs are then the prices of readings.</summary>
public sealed class OnOff
{
    /// <summary>The most devices to switch on in one step. Default: any number.</summary>
    public int? PerStep { get; init => field = value is { } most ? Require.Between(most, 1, int.MaxValue, "schedule.perStep") : null; }

    /// <summary>Whether to seek the least multiple of the bound at the worst step, whatever it costs. Default: false.</summary>
    public bool SeeksTheBest { get; init; }
}
