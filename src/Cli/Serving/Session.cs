namespace Acuity.Cli;

/// <summary>Answers a worker's requests, by the tool's own commands.</summary>
internal sealed class Session(Callbacks callbacks)
{
    private readonly ToolCommand[] commands =
        [new DesignCommand(), new AssessCommand(), new EstimateCommand(), new SweepCommand(), new CompareCommand(), new RunCommand()];

    private readonly Terminal unseen = new(TextWriter.Null, TextWriter.Null);
    private readonly RecentReports recent = new();
    private readonly Loops loops = new();

    /// <summary>The first message: the keywords of each command. The caller keeps no list of its own.</summary>
    public Message Greeting()
    {
        JsonObject described = [];
        foreach (var command in commands)
        {
            described[command.Name] = new Keywords(command).Describe();
        }

        described[loops.Command.Name] = new Keywords(loops.Command).Describe();
        return new Message(described);
    }

    public Message Answer(WorkerRequest request)
    {
        Report? report = null;
        Dictionary<Symbol, object?> given = [];
        var origin = Flags.Origin(request.AsCall());
        var call = new Invocation(given, unseen, CancellationToken.None) { Origin = origin, Receiver = received => report = received };
        try
        {
            Enter(request.Text("folder"));
            if (request.Text("command") == "save")
            {
                return Save(request, call);
            }

            var attachments = request.Attachments ?? throw request.Fault!;
            attachments.Caller = callbacks;
            if (request.Text("command") == loops.Command.Name)
            {
                new Keywords(loops.Command).Read(request.Json.GetProperty("options"), given);
                return attachments.Use(() => loops.Answer(request, call));
            }

            var command = commands.Single(known => known.Name == request.Text("command"));
            new Keywords(command).Read(request.Json.GetProperty("options"), given);
            recent.MakeRoom();
            attachments.Use(() => origin.Inputs.Use(() => command.Execute(call)));
            return Reply.Of(report!, call.Warnings, recent.Keep(report!, call));
        }
        catch (Exception fault)
        {
            return Reply.Of(Failure.Of(fault, call), call.Warnings);
        }
    }

    private static void Enter(string? folder)
    {
        if (folder is not null)
        {
            InputFile.Guarding(folder, () => Environment.CurrentDirectory = folder);
        }
    }

    /// <summary>Writes the folder of an earlier answer, as its command would have. The reply says if its report was still kept.</summary>
    private Message Save(WorkerRequest request, Invocation call)
    {
        if (recent.Find(request.Text("report")!) is not { } kept)
        {
            return new Message(new JsonObject { ["isSaved"] = false, ["warnings"] = new JsonArray() });
        }

        call.Inputs.AddRange(kept.Inputs);
        call.Warnings.AddRange(kept.Warnings);
        OutputOptions.Save(request.Text("out")!, kept.Report, kept.Origin, call);
        return new Message(new JsonObject { ["isSaved"] = true, ["warnings"] = Reply.Worded(call.Warnings.Except(kept.Warnings)) });
    }
}
