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
