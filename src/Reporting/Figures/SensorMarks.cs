using ScottPlot;

namespace Acuity.Reporting;

/// <summary>The sites on a map that have one kind of sensor. Kinds differ in shape, so that none is told by its colour alone.</summary>
/// <param name="Legend">What the kind is called.</param>
/// <param name="Sites">The places of the devices' channels.</param>
/// <param name="Devices">The number of devices.</param>
/// <param name="Instrument">The instrument's place in the catalogue; 0 without a catalogue, and null for what is installed.</param>
internal sealed record SensorMarks(string Legend, int[] Sites, int Devices, int? Instrument)
{
    private static readonly (MarkerShape Open, MarkerShape Filled)[] Shapes =
    [
        (MarkerShape.OpenDiamond, MarkerShape.FilledDiamond),
        (MarkerShape.OpenSquare, MarkerShape.FilledSquare),
        (MarkerShape.OpenTriangleUp, MarkerShape.FilledTriangleUp),
        (MarkerShape.OpenTriangleDown, MarkerShape.FilledTriangleDown),
        (MarkerShape.Asterisk, MarkerShape.Asterisk),
        (MarkerShape.HashTag, MarkerShape.HashTag),
    ];

    public bool AreInstalled => Instrument is null;

    public (MarkerShape Open, MarkerShape Filled) Shape =>
        Instrument is { } index ? Shapes[index % Shapes.Length] : (MarkerShape.OpenCircle, MarkerShape.FilledCircle);

    public static SensorMarks[] Of(Question question, SensorDesign design)
    {
        var problem = question.Problem;
        var added = question.NewSites(design);
        int[] installed = [.. design.UsedSensors.Select(problem.Layout.DeviceOf).Except(added)];
        SensorMarks Marks(string legend, int[] devices, int? instrument) =>
            new(legend, [.. devices.SelectMany(problem.Layout.Map.ChannelsOf)], devices.Length, instrument);
        SensorMarks Bought(Instrument instrument, int index) =>
            Marks(instrument.Name, Array.FindAll(added, site => ReferenceEquals(design.Instruments[site], instrument)), index);
        var chosen = problem.Instruments.Count > 0 ? problem.Instruments.Select(Bought) : [Marks("Chosen", added, 0)];
        return [.. chosen.Prepend(Marks("Installed", installed, null)).Where(marks => marks.Devices > 0)];
    }

    public static string Describe(SensorMarks[] all)
    {
        var added = all.Where(marks => !marks.AreInstalled).Sum(marks => marks.Devices);
        var installed = all.Where(marks => marks.AreInstalled).Sum(marks => marks.Devices);
        return $"The network has {Wording.Count(added, "new site")}{(installed > 0 ? Invariant($" and {installed:N0} installed") : "")}.";
    }
}
