using System.Runtime.InteropServices;
using System.Text.Json;

namespace Acuity.Tests.Formats;

/// <summary>Tables from another program's memory. The Python package's tests go on from here, with real frames and arrays.</summary>
public class AttachmentTests
{
    private const string Name = "<table>";

    [Theory]
    [InlineData("false", new double[] { 1, 2, 3, 4, 5, 6 })]
    [InlineData("true", new double[] { 1, 3, 5, 2, 4, 6 })]
    public void Array_InEitherOrder_IsTheSameMatrix(string fortran, double[] numbers)
    {
        var table = Read($"'kind': 'array', 'size': 8, 'fortran': {fortran}, 'shape': [3, 2]", TableKind.Matrix, numbers);
        Assert.Equal(Rows([1, 2], [3, 4], [5, 6]), table.Values);
    }

    [Fact]
    public void Array_WithColumnsThatLookLikeACounterAndAFlag_KeepsThem()
    {
        var numbers = Enumerable.Range(0, 40).SelectMany(row => (double[])[row, row % 2, Math.Sin(row), Math.Cos(row), Math.Tan(row)]);
        var table = Read("'kind': 'array', 'size': 8, 'fortran': false, 'shape': [40, 5]", TableKind.Readings, [.. numbers]);
        Assert.Equal(5, table.Values.ColumnCount);
    }

    [Fact]
    public void Frame_WithDatesAsItsIndex_IsPutInOrderOfTime()
    {
        const string Frame = """
            'kind': 'frame', 'headings': ['', 'a', 'b'], 'indexColumns': 1, 'rows': 3, 'blocks': [
                {'size': 8, 'fortran': true, 'shape': [3, 1], 'texts': ['2020-01-01', '2020-01-02', '2020-01-03']},
                {'size': 8, 'fortran': false, 'shape': [3, 2]}]
            """;
        var table = Read(Frame, TableKind.Readings, [2, 0, 1, 5.5, 6.5, 1.5, 2.5, 3.5, double.NaN]);
        Assert.Equal(["a", "b"], table.ColumnNames!);
        Assert.Equal([1, 2, 3], table.Times!.Select(time => time.Day));
        Assert.Equal([1.5, 3.5, 5.5, 2.5, double.NaN, 6.5], table.Values.ToColumnMajorArray());
    }

    [Theory]
    [InlineData(TableKind.Readings, "1970-01-01,1970-01-02 06:00:00")]
    [InlineData(TableKind.Ensemble, "1970-01-02 06:00:00,1970-01-01")]
    public void History_WithItsTimesAsNumbers_HasThemAsItsLabels(TableKind kind, string labels)
    {
        const string History = """
            'kind': 'history', 'headings': ['', 'sensor', 'b'], 'isZoned': false,
            'blocks': [{'size': 8, 'fortran': true, 'shape': [2, 1]}, {'size': 8, 'fortran': true, 'shape': [2, 2]}]
            """;
        var table = Read(History, kind, [30 * 3600e6, 0, 1.5, 2.5, 3.5, 4.5]);
        Assert.Equal(labels, string.Join(',', table.RowLabels!));
        Assert.Equal(["sensor", "b"], table.ColumnNames!);
        Assert.Equal(kind == TableKind.Readings ? 2.5 : 1.5, table.Values[0, 0]);
    }

    [Fact]
    public void Frame_WithAnIndexThatLooksLikeReadings_HasNoSuchStation()
    {
        const string Frame = """
            'kind': 'frame', 'headings': ['', 'a'], 'indexColumns': 1, 'rows': 3,
            'blocks': [{'size': 8, 'fortran': true, 'shape': [3, 2]}]
            """;
        var table = Read(Frame, TableKind.Readings, [0.3, 0.1, 0.3, 1.5, 0.5, 2.5]);
        Assert.Equal(["a"], table.ColumnNames!);
        Assert.Empty(table.Warnings);
    }

    [Fact]
    public void Grid_WithXBeforeY_PlacesEachCellByThoseNames()
    {
        const string Grid = """
            'kind': 'grid', 'variables': [
                {'name': 'v', 'dimensions': ['time', 'x', 'y'], 'shape': [2, 2, 1], 'size': 8, 'fortran': false,
                    'attributes': {'_FillValue': ['-9', 'NaN']}},
                {'name': 'x', 'dimensions': ['x'], 'shape': [2], 'size': 8, 'fortran': false, 'attributes': {'units': 'km'}},
                {'name': 'y', 'dimensions': ['y'], 'shape': [1], 'size': 8, 'fortran': false, 'attributes': {}}]
            """;
        var table = Read(Grid, TableKind.Readings, [1, 2, 3, -9, 10, 20, 70]);
        Assert.Equal([1, 3, 2, double.NaN], table.Values.ToColumnMajorArray());
        Assert.Equal([10.0, 20], table.Coordinates!.X);
        Assert.Equal([70.0, 70], table.Coordinates.Y);
    }

    [Theory]
    [InlineData(TableKind.Matrix)]
    [InlineData(TableKind.Ensemble)]
    public void Grid_OfAMatrixOrAnEnsemble_KeepsTheLabelsOfBothDimensions(TableKind kind)
    {
        const string Grid = """
            'kind': 'grid', 'variables': [
                {'name': 'v', 'dimensions': ['member', 'site'], 'shape': [2, 2], 'size': 8, 'fortran': false, 'attributes': {}},
                {'name': 'member', 'dimensions': ['member'], 'shape': [2], 'texts': ['q', 'p'], 'attributes': {}},
                {'name': 'site', 'dimensions': ['site'], 'shape': [2], 'texts': ['b', 'a'], 'attributes': {}}]
            """;
        var table = Read(Grid, kind, [1, 2, 3, 4]);
        Assert.Equal(["q", "p", "b", "a"], table.RowLabels!.Concat(table.ColumnNames!));
        Assert.Equal(Rows([1, 2], [3, 4]), table.Values);
    }

    [Theory]
    [InlineData("'kind': 'array', 'size': 8, 'fortran': true, 'shape': [0, 3]", "holds no numbers")]
    [InlineData("'kind': 'array', 'size': 8, 'fortran': true, 'shape': [100000, 100000]", "more than the limit")]
    [InlineData("'kind': 'frame', 'headings': ['a', 'b'], 'indexColumns': 0, 'rows': 200000000, 'blocks': []", "limit")]
    public void Table_ThatIsEmptyOrPastALimit_IsRefusedUnread(string description, string cause) =>
        Refused(() => Read(description, TableKind.Readings, []), Name, cause);

    [Fact]
    public void Attachment_OutsideItsUseOrInPlaceOfJson_IsRefused()
    {
        var attached = Attach("'kind': 'array', 'size': 8, 'fortran': true, 'shape': [1]", [1]);
        Refused(() => attached.Use(() => ProblemFile.Load(Name)), "is a table, but JSON is needed");
        Refused(() => TableFile.Read(Name), Name);
    }

    private static Table Read(string description, TableKind kind, double[] numbers) =>
        Attach(description, numbers).Use(() => TableFile.Read(Name, kind));

    private static Attachments Attach(string description, double[] numbers) => Attachments.Read(
        JsonElement.Parse($"{{'{Name}': {{{description}}}}}".Replace('\'', '"')),
        new MemoryStream(MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray()));
}
