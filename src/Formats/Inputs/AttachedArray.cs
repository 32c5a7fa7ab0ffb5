namespace Acuity.Formats;

/// <summary>An array without labels. It is read as a .npy file is, but no column is left out on a guess: the caller counts them.</summary>
internal sealed class AttachedArray(string name, NpyHeader header, Stream numbers) : IAttachedTable
{
    private readonly Dense values = NpyFile.ReadValues(numbers, header, name);

    public Cells Open(TableKind kind, TableOptions options)
    {
        var hasOtherColumns = options.Labels == true || options.LongColumns is not null || options.Transpose;
        return header.IsOfAGrid
            ? NpyFile.AsGrid(values, header, name, kind)
            : new Cells(name, values) { HasOnlyStations = !hasOtherColumns };
    }
}
