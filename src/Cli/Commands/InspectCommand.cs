namespace Acuity.Cli;

internal sealed class InspectCommand : ToolCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A table, a workbook, or a Parquet, NumPy or NetCDF file." };
    private readonly ReadingOptions reading = new();
    private readonly OutputOptions output = new();
    private readonly ValueOption kind = new("--as", "readings|ensemble|matrix", "What the table holds. Default: readings.");

    public InspectCommand()
        : base("inspect", "Show how a file is read, without designing.") => Add([file, kind, .. reading.Symbols, output.Json]);

    public override ExitCode Execute(Invocation call)
    {
        var path = call.Get(file)!;
        var holds = call.Choice<TableKind>(kind) ?? TableKind.Readings;
        var inspection = TableFile.Inspect(path, holds, reading.Read(call));
        call.Warn(inspection.Table?.Warnings ?? []);
        var status = output.Publish(call, InspectReport.Build(path, inspection));
        return inspection.Refusal is null ? status : throw inspection.Refusal;
    }
}
