using System.Collections;

namespace Acuity.Formats;

/// <summary>The stations of some columns, each made when it is asked for. A grid has too many to keep them all.</summary>
internal sealed class ColumnStations(int[] columns, Func<int, Station> stationOf) : IReadOnlyList<Station>
{
    public int Count => columns.Length;

    public Station this[int index] => stationOf(columns[index]);

    public IEnumerator<Station> GetEnumerator() => columns.Select(stationOf).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
