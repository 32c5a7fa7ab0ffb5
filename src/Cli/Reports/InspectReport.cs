namespace Acuity.Cli;

internal static class InspectReport
{
    public static Report Build(string path, TableInspection inspection)
    {
        var json = new JsonObject
        {
            ["columns"] = JsonText.Array(
                inspection.Columns,
                column => new JsonObject { ["name"] = column.Name, ["role"] = Name(column.Role), ["reason"] = Reason(column) }),
        };
        var roles = new Sheet(
            "Columns",
            ["Column", "Role", "Because"],
            inspection.Columns.Select(column => (object?[])[column.Name, Name(column.Role), Reason(column)]));
        if (inspection.Table is not { } table)
        {
            json["refusal"] = Flags.InPlaceOfSettings(inspection.Refusal!.Message);
            return new Report("inspect", ExitCode.BadInput, $"{path} cannot be used as it is.", json) { Sheets = [roles] };
        }

        var values = table.Values;
        var gaps = Enumerable.Range(0, values.ColumnCount).Select(column => CountGaps(values, column)).ToArray();
        var allGaps = gaps.Sum(count => (long)count);
        string Station(int column) => table.ColumnNames?[column] ?? Invariant($"m{column + 1}");
        var stations = Enumerable.Range(0, gaps.Length).ToArray();
        json["rows"] = values.RowCount;
        json["from"] = Time(table.Times?.Min());
        json["to"] = Time(table.Times?.Max());
        json["notes"] = JsonText.Array(inspection.Notes, note => JsonValue.Create(Flags.InPlaceOfSettings(note)));
        json["gaps"] = allGaps;
        json["stations"] = JsonText.Array(stations, column => new JsonObject { ["name"] = Station(column), ["gaps"] = gaps[column] });

        var verdict = $"{path}: {Wording.Count(values.RowCount, "row")} of {Wording.Count(values.ColumnCount, "station")}.";
        var span = table.Times is null ? "The rows have no real dates." : $"The rows run from {json["from"]} to {json["to"]}.";
        var share = 100.0 * allGaps / values.RowCount / values.ColumnCount;
        var gapCount = allGaps == 0 ? "There are no gaps." : Invariant($"There are {Wording.Count(allGaps, "gap")} ({share:0.#}%).");
        var byStation = new Sheet(
            "Gaps",
            ["Station", "Readings", "Gaps"],
            stations.Select(column => (object?[])[Station(column), values.RowCount - gaps[column], gaps[column]]));
        return new Report("inspect", ExitCode.Success, verdict, json)
        {
            Notes = [.. inspection.Notes.Select(Flags.InPlaceOfSettings), span, gapCount],
            Sheets = allGaps == 0 && stations.Length <= inspection.Columns.Count ? [roles] : [roles, byStation],
        };
    }

    private static int CountGaps(Matrix<double> values, int column) =>
        values.AsColumnMajorArray().AsSpan(column * values.RowCount, values.RowCount).Count(double.NaN);

    private static string Name(ColumnRole role) => role.ToString().ToLowerInvariant();

    private static string Reason(TableColumn column) => Flags.InPlaceOfSettings(column.Reason);

    private static string? Time(DateTime? time) =>
        time?.ToString(time.Value.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
}
