namespace Acuity.Cli;

/// <summary>Where the devices are, for the map.</summary>
internal sealed record Stations(IReadOnlyList<(string Name, double Latitude, double Longitude)> Places)
{
    public static Stations Load(string path, JointPrior prior, Invocation call)
    {
        call.Inputs.Add(path);
        var table = TableFile.Read(path);
        int Column(params string[] starts) =>
            table.ColumnNames?.ToList().FindIndex(name => starts.Any(start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase)))
                ?? -1;
        var (latitude, longitude) = (Column("lat"), Column("lon", "lng"));
        Require.That(
            latitude >= 0 && longitude >= 0 && table.RowLabels is not null, path, $"needs a header with the columns name, lat and lon");
        var names = Enumerable.Range(0, prior.SensorCount).Select(prior.SensorName).ToHashSet();
        var places = table.RowLabels!.Index().Where(row => names.Contains(row.Item)).Select(row => (
            Name: row.Item,
            Require.Between(table.Values[row.Index, latitude], -90, 90, $"{path}, the latitude of {row.Item}"),
            Require.Between(table.Values[row.Index, longitude], -360, 360, $"{path}, the longitude of {row.Item}"))).ToArray();
        Require.That(places.Length > 0, path, $"names none of the problem's sensors, such as {prior.SensorName(0)}");
        var absent = names.Except(places.Select(place => place.Name)).ToArray();
        call.Warn(absent.Length == 0
            ? null
            : Invariant($"{path}: the map leaves out {absent.Length} sensors that have no coordinates, such as {absent[0]}."));
        return new Stations(places);
    }
}
