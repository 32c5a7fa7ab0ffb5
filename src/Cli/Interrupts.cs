using System.Runtime.InteropServices;

namespace Acuity.Cli;

/// <summary>Turns Ctrl-C into cancellation, and ends the process by force if the work does not notice in time.</summary>
internal sealed class Interrupts : IDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(600);
    private static readonly TimeSpan GraceForAnAnswer = TimeSpan.FromSeconds(20);
    private static volatile bool hasAnAnswerToGive;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interrupts() =>
        registrations =
            [PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop)];

    public CancellationToken Token => source.Token;

    /// <summary>From now on the work has time to check and print the best that it has. A second Ctrl-C still ends it at once.</summary>
    public static void WaitForTheBestSoFar() => hasAnAnswerToGive = true;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private static void EndByForce(TimeSpan grace)
    {
        Thread.Sleep(grace);
        AtomicFile.Abandon();
        Console.Error.WriteLine("acuity: interrupted.");
        Environment.Exit((int)ExitCode.Interrupted);
    }

    private void Stop(PosixSignalContext signal)
    {
        signal.Cancel = true;
        var grace = hasAnAnswerToGive && !source.IsCancellationRequested ? GraceForAnAnswer : Grace;
        new Thread(() => EndByForce(grace)) { IsBackground = true }.Start();
        source.Cancel();
    }
}
