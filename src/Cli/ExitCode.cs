namespace Acuity.Cli;

internal enum ExitCode
{
    Success = 0,
    BadInput = 2,
    Infeasible = 3,
    NoCheckedAnswer = 4,

    /// <summary>128 + SIGINT, as shells report it.</summary>
    Interrupted = 130,
}

internal static class ExitCodes
{
    public static ExitCode ExitCode(this DesignStatus status) => status switch
    {
        DesignStatus.Infeasible => Cli.ExitCode.Infeasible,
        DesignStatus.Failed => Cli.ExitCode.NoCheckedAnswer,
        _ => Cli.ExitCode.Success,
    };
}
