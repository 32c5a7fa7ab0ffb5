namespace Acuity.Abstractions;

/// <summary>The largest input accepted. Each is checked before anything of that size is allocated.</summary>
internal static class Limits
{
    public const long Cells = 200_000_000;
    public const long FileBytes = 2_000_000_000;
    public const int Members = 1_000_000;
    public const int Steps = 10_000;
    public const int Substeps = 100_000;
    public const int ModelStates = 10_000;

    /// <summary>These hold under a local analysis: its states, and its pairs of a state and a device near to it.</summary>
    public const int LocalStates = 1_000_000;
    public const int LocalPairs = 100_000_000;

    /// <summary>Up to so many states and sensors, sites are searched and ranked under a local analysis.</summary>
    public const int LocalSites = 2000;

    public const int StandingStates = 1000;
    public const int StandingDevices = 2000;

    /// <summary>These hold for a schedule, and for the cycle of a standing network with mixed rates.</summary>
    public const int ScheduleStates = 500;
    public const int ScheduleDevices = 500;
    public const int ScheduleReadings = 200_000;

    /// <summary>The steps times the square of the states, or of the sensors, in all scenarios and after all losses.</summary>
    public const long ScheduleCells = 20_000_000;

    public const int Places = 50_000;
    public const int FieldStations = 6000;

    /// <summary>Up to so many places, a field's covariance is held whole.</summary>
    public const int WholePlaces = 3000;

    public const int Repeats = 1_000_000;
    public const int JsonDepth = 16;
    public const int SdpVariables = 20_000;
    public const int SdpBlocks = 100_000;
    public const int SdpBlockSize = 10_000;
    public const int SdpLinearRows = 10_000_000;

    /// <summary>A solver's tolerance lies between rounding and what is hardly a solution.</summary>
    public const double LeastTolerance = 1e-14;
    public const double MostTolerance = 0.1;

    /// <summary>Beyond this, a few dozen resamples say nothing of the tail.</summary>
    public const double MostConfidence = 0.999;

    /// <summary>Prices are sums of decimal fractions, and count as equal within this share.</summary>
    public const double PriceRounding = 1e-9;

    /// <summary>Magnitudes beyond this would overflow when they are squared and summed.</summary>
    public const double Magnitude = 1e100;
}
