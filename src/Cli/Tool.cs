using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace Acuity.Cli;

/// <summary>Parses a command line, runs the command, and turns every failure into a message and an exit status.</summary>
internal static partial class Tool
{
    public static ExitCode Run(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        // A RootCommand would take its name from the assembly, and not from the tool.
        var root = new Command("acuity", "Finds the cheapest sensor precisions that keep an estimate's error under a bound.")
        {
            new HelpOption(), new VersionOption(),
            new InspectCommand(),
            new DesignCommand(), new AssessCommand(), new EstimateCommand(),
            new SweepCommand(), new CompareCommand(), new RunCommand(), new SdpCommand(), new ExportCommand(),
        };
        var parsed = root.Parse(args.Length > 0 ? args : ["--help"], new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
        {
            var command = parsed.CommandResult.Command is ToolCommand named ? named.Name + " " : "";
            terminal.Fail($"{string.Join(' ', parsed.Errors.Select(error => error.Message))} See 'acuity {command}--help'.");
            return ExitCode.BadInput;
        }

        return parsed is { Action: null, CommandResult.Command: ToolCommand chosen }
            ? Guard(chosen, new Invocation(Given(parsed), terminal, cancellation) { Origin = Flags.Origin(CommandLine(args)) })
            : (ExitCode)parsed.Invoke(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error });
    }

    [GeneratedRegex(@"^[\w@%+=:,./-]+\z")]
    private static partial Regex PlainWord();

    /// <summary>The command line, quoted for a POSIX shell.</summary>
    private static string CommandLine(string[] args)
    {
        static string Quoted(string word) => PlainWord().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
        return string.Join(' ', args.Select(Quoted).Prepend("acuity"));
    }

    private static Dictionary<Symbol, object?> Given(ParseResult parsed)
    {
        Dictionary<Symbol, object?> given = [];
        foreach (var result in parsed.CommandResult.Children)
        {
            if (result is OptionResult { Implicit: false } option)
            {
                given[option.Option] = option.GetValueOrDefault<object?>();
            }
            else if (result is ArgumentResult argument)
            {
                given[argument.Argument] = argument.GetValueOrDefault<object?>();
            }
        }

        return given;
    }

    private static ExitCode Guard(ToolCommand command, Invocation call)
    {
        try
        {
            var status = call.Origin.Inputs.Use(() => command.Execute(call));
            return call.Cancellation.IsCancellationRequested ? ExitCode.Interrupted : status;
        }
        catch (Exception fault)
        {
            var failure = Failure.Of(fault, call);
            call.Terminal.Fail(Flags.InPlaceOfSettings(failure.Message));
            return failure.Status;
        }
    }
}
