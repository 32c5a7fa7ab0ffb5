namespace Acuity;

/// <summary>What one filter needs to meet a bound. A figure that could not be had is null, and <see cref="Reason"/> says why.</summary>
public sealed class FilterResult
{
    internal FilterResult(string filter) => Filter = filter;

    /// <summary>The filter's name.</summary>
    public string Filter { get; }

    /// <summary>The cost of the design that meets the bound by the filter's own covariance.</summary>
    public double? Cost => Claim is { Design.MeetsBound: true } ? Claim.Design.Cost : null;

    /// <summary>The true error of that design, over the bound.</summary>
    public double? TrueRatio => Claim?.Validation?.Ratio;

    /// <summary>The cost of the design whose true error just meets the bound. It is lower than the claim for a cautious filter.</summary>
    public double? CalibratedCost => Match is { Succeeded: true } ? Match.Design.Cost : null;

    /// <summary>Why a figure is missing; null if none is.</summary>
    public string? Reason => (Cost, TrueRatio, CalibratedCost) switch
    {
        (not null, not null, not null) => null,
        _ when Refusal is not null => Refusal,
        (null, _, _) => Claim!.Design.Reason,
        (_, null, _) => Claim!.Validation?.Note,
        _ => Match?.Calibration?.Note ?? Match?.Design.Reason,
    };

    /// <summary>The answer for the bound as it is, validated.</summary>
    internal Answer? Claim { get; init; }

    /// <summary>The answer for the multiple of the bound at which the true error just meets it.</summary>
    internal Answer? Match { get; init; }

    /// <summary>Why the filter could not take the problem.</summary>
    internal string? Refusal { get; init; }
}
