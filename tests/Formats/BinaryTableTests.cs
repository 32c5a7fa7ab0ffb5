using System.IO.Compression;
using System.Text;

namespace Acuity.Tests.Formats;

public class BinaryTableTests
{
    [Theory]
    [InlineData("<f8", false)]
    [InlineData("<f8", true)]
    [InlineData(">f8", false)]
    [InlineData("<f4", true)]
    [InlineData(">f4", false)]
    public void Read_Npy_AnyOrderAndByteOrder(string type, bool byColumns) =>
        Assert.Equal(
            Rows([1, 2, 3], [4, 5, 6.5]),
            Read(Npy(type, byColumns, "2, 3", byColumns ? [1, 4, 2, 5, 3, 6.5] : [1, 2, 3, 4, 5, 6.5])).Values);

    [Fact]
    public void Read_NpyVector_IsOneColumn() => Assert.Equal(Rows([1], [2]), Read(Npy("<f8", false, "2,", [1, 2])).Values);

    [Theory]
    [InlineData("<f8", "1000000000, 3", "limit")]
    [InlineData("<f8", "100000000, 1", "but holds 8")]
    [InlineData("<f8", "100000, 1000, 1000", "limit")]
    [InlineData("<c8", "1,", "float32")]
    public void Read_NpyThatDeclaresTooMuch_IsRefusedBeforeAllocating(string type, string shape, string cause)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Refused(() => Read(Npy(type, false, shape, [1])), "table", cause);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1_000_000);
    }

    [Fact]
    public void Read_Workbook_GivesNamesGapsAndEveryDigit()
    {
        var table =
            Read(Workbook(
                ("Notes", [["About"]]),
                ("Data", [["Title"], ["date", 1001, "B"], [43831, 1.234, -2], [43832, null, 1e-7 / 3], [43833, "2,5", 7]])));
        Assert.Equal(["1001", "B"], table.ColumnNames);
        Assert.Equal([1.234, double.NaN, 2.5, -2, 1e-7 / 3, 7], table.Values.ToColumnMajorArray());
    }

    [Fact]
    public void Read_WorkbookWithTwoTables_NeedsTheSheet()
    {
        var bytes = Workbook(("One", [["a"], [1], [2]]), ("Two", [["a"], [3], [4]]));
        Refused(() => Read(bytes), "`sheet`", "'One', 'Two'");
        Assert.Equal(3, Read(bytes, new() { Sheet = "two" }).Values[0, 0]);
        Refused(() => Read(bytes[..200]), "not a workbook");
    }

    internal static byte[] Npy(string type, bool byColumns, string shape, double[] values)
    {
        var header = $"{{'descr': '{type}', 'fortran_order': {byColumns}, 'shape': ({shape}), }}\n";
        var data = values.Select(value => type[2] == '4' ? BitConverter.GetBytes((float)value) : BitConverter.GetBytes(value))
            .SelectMany(bytes => type[0] == '>' ? bytes.AsEnumerable().Reverse() : bytes);
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header), .. data];
    }

    private static Table Read(byte[] bytes, TableOptions? options = null) =>
        Histories.Read(new MemoryStream(bytes), "table", TableKind.Readings, options ?? new());

    internal static byte[] Workbook(params (string Name, object?[][] Rows)[] sheets)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(object? value, string at) =>
            value is null ? "" : value is string ? $"<c r='{at}' t='str'><v>{value}</v></c>" : Invariant($"<c r='{at}'><v>{value}</v></c>");
        static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));
        string Each(Func<int, FormattableString> part) => string.Concat(sheets.Select((_, k) => Invariant(part(k))));
        var parts = new Dictionary<string, string>
        {
            ["xl/workbook.xml"] = $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>"
                + Each(k => $"<sheet name='{sheets[k].Name}' sheetId='{k + 1}' r:id='r{k}'/>") + "</sheets></workbook>",
            ["xl/_rels/workbook.xml.rels"] = "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + Each(k => $"<Relationship Id='r{k}' Type='{Relations}/worksheet' Target='worksheets/{k}.xml'/>") + "</Relationships>",
        };
        foreach (var (k, sheet) in sheets.Index())
        {
            var rows = sheet.Rows.Select((row, i) => Invariant($"<row r='{i + 1}'>")
                + string.Concat(row.Select((value, j) => Cell(value, Invariant($"{Letters(j)}{i + 1}")))) + "</row>");
            parts[Invariant($"xl/worksheets/{k}.xml")] =
                $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(rows)}</sheetData></worksheet>";
        }

        using var memory = new MemoryStream();
        using (var archive = new ZipArchive(memory, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in parts)
            {
                using var entry = archive.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return memory.ToArray();
    }
}
