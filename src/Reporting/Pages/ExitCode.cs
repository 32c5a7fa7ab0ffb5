namespace Acuity.Reporting;

/// <summary>How a command ended. The numbers are the tool's exit statuses.</summary>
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
        DesignStatus.Infeasible => Reporting.ExitCode.Infeasible,
        DesignStatus.Failed => Reporting.ExitCode.NoCheckedAnswer,
        _ => Reporting.ExitCode.Success,
    };
}
