using System.Runtime.InteropServices;

namespace Acuity.Cli;

/// <summary>Turns Ctrl-C and its kin into cancellation, and ends the process by force if the work does not notice in time.</summary>
internal sealed class Interrupts : IDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(600);
    private static readonly TimeSpan GraceForAnAnswer = TimeSpan.FromSeconds(20);
    private static readonly PosixSignal[] Signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
    private static volatile bool hasAnAnswerToGive;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interrupts() => registrations = Array.ConvertAll(Signals, signal => PosixSignalRegistration.Create(signal, Stop));

    public CancellationToken Token => source.Token;

    /// <summary>From now on the work has time to check and print the best that it has. A second Ctrl-C still ends it at once.</summary>
    public static void WaitForTheBestSoFar() => hasAnAnswerToGive = true;

    /// <summary>The answer is there, so an interruption from now on is only of its printing and writing.</summary>
    public static void StopWaiting() => hasAnAnswerToGive = false;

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
