using System.Runtime.InteropServices;

namespace Acuity.Cli;

/// <summary>Turns Ctrl-C into cancellation, and ends the process by force if the work does not notice in time.</summary>
internal sealed class Interrupts : IDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(600);

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interrupts() =>
        registrations =
            [PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop)];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private static void EndByForce()
    {
        Thread.Sleep(Grace);
        AtomicFile.Abandon();
        Console.Error.WriteLine("acuity: interrupted.");
        Environment.Exit((int)ExitCode.Interrupted);
    }

    private void Stop(PosixSignalContext signal)
    {
        signal.Cancel = true;
        new Thread(EndByForce) { IsBackground = true }.Start();
        source.Cancel();
    }
}
