namespace Acuity.Formats;

/// <summary>Where the stations are, and which places with no history to add. Each replaces what a problem file says.</summary>
public sealed record PlaceOptions
{
    internal const string NeedAField = "`candidates`, a `region`, a `survey` and a `kernel` go with readings or with a field";
    internal const string NeedsAnEnsemble = "`localization` goes with an ensemble. A model's filter has its own, and a history `shrinkage`";

    /// <summary>The path of a table of the stations' names, with lat and lon or with x and y.</summary>
    public string? Stations { get; init; }

    /// <summary>The path of such a table, or of GeoJSON points, for further places. Each is a target and a candidate.</summary>
    public string? Candidates { get; init; }

    /// <summary>The path of GeoJSON polygons, inside which a <see cref="Grid"/> of further places is laid.</summary>
    public string? Region { get; init; }

    /// <summary>The spacing of that grid: in km, or in the units of x.</summary>
    public double? Grid { get; init; }

    /// <summary>In place of a history: the path of a table of places with one value each. They count as installed.</summary>
    public string? Survey { get; init; }

    /// <summary>The kernel to use. Default: one that is fitted to the history or the survey.</summary>
    public Kernel? Kernel { get; init; }

    /// <summary>
    /// For an ensemble: the half-width of a Gaspari-Cohn taper, in km or in the units of x. States and sensors find their places in
    /// <see cref="Stations"/>. Default: none.
    /// </summary>
    public double? Localization { get; init; }

    /// <summary>Whether that taper is on the precisions of a local analysis, as in the LETKF, and not on the covariances.</summary>
    public bool LocalAnalysis { get; init; }

    internal bool Localizes => Localization is not null || LocalAnalysis;

    internal bool AddsPlaces => Candidates is not null || Region is not null || Grid is not null;

    internal bool AreOfAField => AddsPlaces || Survey is not null || Kernel is not null;

    internal IEnumerable<string> Files => new[] { Survey, Stations, Candidates, Region }.OfType<string>();
}
