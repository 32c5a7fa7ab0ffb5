namespace Acuity.Cli;

/// <summary>An option with one value. The form is how the help shows that value, such as FILE or yes|no.</summary>
internal sealed class ValueOption : Option<string>
{
    public ValueOption(string name, string form, string description)
        : base(name)
    {
        HelpName = form;
        Description = description;
    }

    public string[] Choices => HelpName!.Split('|');
}

/// <summary>An option that may be given several times.</summary>
internal sealed class RepeatedOption : Option<string[]>
{
    public RepeatedOption(string name, string form, string description)
        : base(name)
    {
        HelpName = form;
        Description = description;
    }
}

/// <summary>An option without a value.</summary>
internal sealed class SwitchOption : Option<bool>
{
    public SwitchOption(string name, string description)
        : base(name) => Description = description;
}
