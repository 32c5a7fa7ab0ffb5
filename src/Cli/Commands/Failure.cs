namespace Acuity.Cli;

/// <summary>Why a command gave no answer: its exit status, and a message that names settings as the library does.</summary>
internal sealed record Failure(ExitCode Status, string Message)
{
    public static Failure Of(Exception fault, Invocation call) => fault switch
    {
        InputException bad => new(ExitCode.BadInput, call.Locate(bad)),
        OperationCanceledException => new(ExitCode.Interrupted, "interrupted."),
        TimeoutException => new(ExitCode.NoCheckedAnswer, $"no checked design was found. {fault.Message}"),

        // Files have their own guards, so this is the standard output.
        _ when fault.GetBaseException() is IOException or UnauthorizedAccessException =>
            new(ExitCode.BadInput, $"the output cannot be written: {fault.GetBaseException().Message}"),
        OutOfMemoryException => new(ExitCode.NoCheckedAnswer, "the problem does not fit in this machine's memory."),
        _ => new(
            ExitCode.NoCheckedAnswer,
            $"an internal error stopped the work ({fault.GetType().Name}: {fault.Message}). Please report it with the input."),
    };
}
