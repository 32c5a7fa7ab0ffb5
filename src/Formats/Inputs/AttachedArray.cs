using System.Text.Json;

namespace Acuity.Formats;

/// <summary>An array without labels. It is read as a .npy file is, but no column is left out on a guess: the caller counts them.</summary>
internal sealed class AttachedArray : IAttachedTable
{
    private readonly string name;
    private readonly NpyHeader header;
    private readonly Dense values;

    public AttachedArray(string name, JsonElement block, Stream numbers)
    {
        this.name = name;
        header = Description.Header(block);
        values = NpyFile.ReadValues(numbers, header, name);
    }

    public Cells Open(TableKind kind, TableOptions options)
    {
        var hasOtherColumns = options.Labels == true || options.LongColumns is not null || options.Transpose;
        return header.IsOfAGrid
            ? NpyFile.AsGrid(values, header, name, kind)
            : new Cells(name, values) { HasOnlyStations = !hasOtherColumns };
    }
}
