using System.Text;
using Acuity.Cli;

WarmUp.Begin(args);
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
using var interrupts = new Interrupts();
return (int)Tool.Run(
    args, new Terminal(Console.Out, Console.Error, !Console.IsOutputRedirected, !Console.IsErrorRedirected), interrupts.Token);
