using System.Text;
using Acuity.Cli;

WarmUp.Begin(args);
if (args is ["worker"])
{
    Worker.Run();
    return (int)ExitCode.Success;
}

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (Console.IsOutputRedirected)
{
    // The console's own writer calls the system for every 256 characters, which a pipe makes slow.
    const int BufferLength = 1 << 15;
    Console.SetOut(new StreamWriter(Console.OpenStandardOutput(), Console.OutputEncoding, BufferLength) { AutoFlush = true });
}

using var interrupts = new Interrupts();
var terminal = new Terminal(Console.Out, Console.Error, !Console.IsOutputRedirected, !Console.IsErrorRedirected);
terminal.FollowTheWork(TimeSpan.FromSeconds(2));
return (int)Tool.Run(args, terminal, interrupts.Token);
