namespace Acuity.Formats;

/// <summary>The <c>instruments</c> and the <c>sites</c> of a problem file.</summary>
internal sealed class PurchaseReader(Fields root, LoadedPrior source, DesignProblem problem)
{
    private readonly NamedValues devices = source.DevicesOf(problem).Devices;

    public Instrument[] Instruments()
    {
        if (root.Optional("instruments") is not { } field)
        {
            return [];
        }

        Instrument[] instruments = [.. field.Items().Select(item => Instrument(item.Object().Allow("name", "noiseStd", "price", "sites")))];
        return instruments.Length > 0 ? instruments : throw field.Fault($"is empty");
    }

    public Sites Sites()
    {
        var sites = root.Optional("sites")?.Object().Allow("price", "coordinates", "minSpacing", "groups");
        return new Sites
        {
            Prices = sites?.Optional("price")?.Values(devices, fallback: 0) ?? [0],
            Coordinates = root.Context.Placing(() => source.Places(problem, root.Context.Options, root.Context.Warnings)),
            MinSpacing = sites?.Optional("minSpacing")?.Number() ?? 0,
            Groups = [.. sites?.Optional("groups")?.Items().Select(item => Group(item.Object().Allow("sites", "min", "max"))) ?? []],
        };
    }

    private Instrument Instrument(Fields item) =>
        new(item.Required("name").Text(), item.Required("noiseStd").Number(), item.Required("price").Number())
        {
            Sites = item.Optional("sites")?.Indices(devices),
        };

    private SiteGroup Group(Fields item) =>
        new(item.Required("sites").Indices(devices), item.Optional("min")?.Integer() ?? 0, item.Optional("max")?.Integer() ?? int.MaxValue);
}
