using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Acuity.Cli;

/// <summary>
/// The tool as a process that stays, and runs commands for the program that started it, one at a time. It ends as soon as its input
/// does, even in the middle of a command. That is how a caller cancels, and why no worker is left behind.
/// </summary>
internal static class Worker
{
    private static readonly TimeSpan BetweenLooksAtTheParent = TimeSpan.FromMilliseconds(200);

    /// <summary>Serves over the standard streams. The process is to end when this returns.</summary>
    public static void Run()
    {
        if (OperatingSystem.IsWindows())
        {
            Serve(Console.OpenStandardInput(), Console.OpenStandardOutput());
        }
        else
        {
            new Thread(EndWithTheParent) { IsBackground = true }.Start();

            // The console's own streams would first set up a terminal, which slows the start.
            Serve(Open(descriptor: 0, FileAccess.Read), Open(descriptor: 1, FileAccess.Write));
        }

        AtomicFile.Abandon();
    }

    /// <summary>Reads requests until the input ends. Another thread answers them, so that the end is seen at once.</summary>
    public static void Serve(Stream input, Stream output)
    {
        var requests = new BlockingCollection<WorkerRequest>();
        new Thread(() => Answer(requests, output)) { IsBackground = true }.Start();
        while (NextRequest(input) is { } request)
        {
            requests.Add(request);
        }

        requests.CompleteAdding();
    }

    private static FileStream Open(int descriptor, FileAccess access) =>
        new(new SafeFileHandle(descriptor, ownsHandle: false), access, bufferSize: 0);

    /// <summary>Null once the input has ended.</summary>
    private static WorkerRequest? NextRequest(Stream input)
    {
        try
        {
            return WorkerRequest.Read(input);
        }
        catch (IOException)
        {
            return null;
        }
    }

    private static void Answer(BlockingCollection<WorkerRequest> requests, Stream output)
    {
        var session = new Session(new Callbacks(output, requests));
        try
        {
            session.Greeting().WriteTo(output);
            foreach (var request in requests.GetConsumingEnumerable())
            {
                session.Answer(request).WriteTo(output);
            }
        }
        catch (IOException)
        {
            // The caller has gone, so the input ends too.
        }
    }

    /// <summary>A fork of the parent may hold the input open after the parent has died. Its death changes the id of our parent.</summary>
    private static void EndWithTheParent()
    {
        var parent = ParentProcessId();
        while (ParentProcessId() == parent)
        {
            Thread.Sleep(BetweenLooksAtTheParent);
        }

        AtomicFile.Abandon();
        Environment.Exit((int)ExitCode.Interrupted);
    }

    [DllImport("libc", EntryPoint = "getppid")]
    private static extern int ParentProcessId();
}
