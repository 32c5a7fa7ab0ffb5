using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Acuity.Cli;

/// <summary>Parses a command line, runs the command, and turns every failure into a message and an exit status.</summary>
internal static class Tool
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
            ? Guard(chosen, new Invocation(parsed, terminal, cancellation))
            : (ExitCode)parsed.Invoke(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error });
    }

    private static ExitCode Guard(ToolCommand command, Invocation call)
    {
        try
        {
            var status = command.Execute(call);
            return call.Cancellation.IsCancellationRequested ? ExitCode.Interrupted : status;
        }
        catch (InputException fault)
        {
            call.Terminal.Fail(call.Locate(fault));
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException)
        {
            call.Terminal.Fail("interrupted.");
            return ExitCode.Interrupted;
        }
        catch (Exception fault) when (fault.GetBaseException() is IOException or UnauthorizedAccessException)
        {
            // Files have their own guards, so this is the standard output.
            call.Terminal.Fail($"the output cannot be written: {fault.GetBaseException().Message}");
            return ExitCode.BadInput;
        }
        catch (OutOfMemoryException)
        {
            call.Terminal.Fail("the problem does not fit in this machine's memory.");
            return ExitCode.NoCheckedAnswer;
        }
        catch (Exception fault)
        {
            call.Terminal.Fail(
                $"an internal error stopped the work ({fault.GetType().Name}: {fault.Message}). Please report it with the input.");
            return ExitCode.NoCheckedAnswer;
        }
    }
}
