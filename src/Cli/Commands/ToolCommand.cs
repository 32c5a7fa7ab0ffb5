namespace Acuity.Cli;

/// <summary>A command of the tool.</summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    public abstract ExitCode Execute(Invocation call);

    public static void AddTo(Command command, IEnumerable<Symbol> symbols)
    {
        foreach (var symbol in symbols)
        {
            if (symbol is Argument argument)
            {
                command.Arguments.Add(argument);
            }
            else
            {
                command.Options.Add((Option)symbol);
            }
        }
    }

    protected void Add(params IEnumerable<Symbol> symbols) => AddTo(this, symbols);
}
