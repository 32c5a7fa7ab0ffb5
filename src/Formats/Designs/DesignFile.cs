namespace Acuity.Formats;

/// <summary>Reads the JSON of a design, as the planner and <c>acuity design</c> write it.</summary>
public static class DesignFile
{
    // On the problem that a design was made for, its ratio and its cost come out the same within this share.
    private const double Agreement = 1e-7;

    /// <summary>
    /// Loads a saved design for a problem. Its sensors bind by name and step, and it is checked afresh. If it misses this problem's
    /// bound or breaks a rule, its status is <see cref="DesignStatus.Failed"/>. If it was made for another problem, it is at best
    /// <see cref="DesignStatus.Feasible"/>, with the cost that it has in this one, and no lower bound.
    /// </summary>
    /// <exception cref="InputException">
    /// The file is missing or malformed, holds no design, or uses a sensor that the problem lacks.
    /// </exception>
    public static SensorDesign Load(string path, DesignProblem problem)
    {
        var saved = LoadUnchecked(path, problem);
        var design = WasMadeFor(saved, problem) ? saved : ForAnotherProblem(saved, problem);
        design = design with { Ratio = RatioOf(design, problem) };
        return DesignCheck.Fault(problem, design, []) is { } fault
            ? design with { Status = DesignStatus.Failed, Reason = $"The saved design does not suit this problem. {fault}" }
            : design;
    }

    /// <summary>The design as the file gives it, for one who uses only its precisions. A check may take twin runs.</summary>
    internal static SensorDesign LoadUnchecked(string path, DesignProblem problem)
    {
        problem.Check();
        return Read(JsonFile.Read(new ProblemContext(path, new())).Object(), problem);
    }

    /// <summary>The same from the JSON that an answer gave.</summary>
    internal static SensorDesign Parse(string json, DesignProblem problem) =>
        Read(new Field(JsonElement.Parse(json), "", new ProblemContext("the design", new())).Object(), problem);

    private static SensorDesign Read(Fields saved, DesignProblem problem)
    {
        var field = saved.Required("status");
        var status = Enum.Parse<DesignStatus>(field.Choice("optimal", "feasible", "infeasible", "failed"), ignoreCase: true);
        if (status is DesignStatus.Infeasible or DesignStatus.Failed)
        {
            throw field.Fault($"is '{field.Text()}', so the file holds no design");
        }

        var prior = problem.Prior;
        var isScheduled = saved.Optional(Provenance.Scheduled)?.Boolean() == true;
        if (isScheduled && prior.Source.Schedule is null)
        {
            throw saved.Required(Provenance.Scheduled).Fault($"says that the design is a schedule, but the problem has none");
        }

        var rates = new int[prior.DeviceCount];
        var precisions = new double[prior.SensorCount];
        var instruments = new Instrument?[problem.Instruments.Count > 0 ? problem.Layout.DeviceCount : 0];
        var entries = Bind(saved.Required("sensors"), problem).ToList();
        foreach (var (sensor, entry) in entries.Where(entry => entry.Sensor >= 0))
        {
            var precision = entry.Required("precision");
            precisions[sensor] = precision.Placing(() => Require.Between(precision.Number(), 0, double.MaxValue, precision.Place));
            rates[sensor % rates.Length] = entry.Optional("every")?.Integer() ?? 0;
            if (instruments.Length > 0 && entry.Optional("instrument")?.Text() is { } name)
            {
                instruments[problem.Layout.DeviceOf(sensor)] = problem.Instruments.FirstOrDefault(instrument => instrument.Name == name);
            }
        }

        // A standing network has one entry a device, which holds at every step.
        var isStanding = saved.Optional(Provenance.Standing)?.Boolean() == true;
        var listed = isStanding ? prior.DeviceCount : prior.SensorCount;
        var provenance = new ProvenanceReader([.. entries.Select(entry => entry.Sensor < listed ? entry.Sensor : -1)], listed);
        var setting = isStanding ? Provenance.Standing : isScheduled ? Provenance.Scheduled : null;
        var madeFor = provenance.Read(saved) with { Setting = setting, Rates = rates };
        return new SensorDesign
        {
            Status = status,
            Precisions = Lists.Of(prior.SensorCount, sensor => precisions[sensor % listed]),
            Ratio = saved.Optional("ratio")?.Number() ?? double.NaN,
            Scale = saved.Optional("scale") is { } scale ? Require.Positive(scale.Number(), scale.Place) : null,
            ScaleByCount = [.. saved.Optional("scaleByCount")?.Items().Select(item => item.Number()) ?? []],
            Instruments = instruments,
            Cost = saved.Optional("cost")?.Number() ?? double.NaN,
            LowerBound = saved.Optional("lowerBound")?.Number() ?? 0,
            Backend = saved.Optional("backend")?.Text() ?? "",
            Iterations = saved.Optional("iterations")?.Integer() ?? 0,
            Reason = saved.Optional("reason")?.Text(),
            Adaptation = isStanding ? null : provenance.Adaptation(saved),
            MadeFor = madeFor with { HasKernel = saved.Optional("kernel") is not null },
        };
    }

    /// <summary>
    /// Each channel of each entry. Sensors of one name pair up in order. One that the problem lacks is −1, and an error if it is used.
    /// </summary>
    private static IEnumerable<(int Sensor, Fields Entry)> Bind(Field list, DesignProblem problem)
    {
        var prior = problem.Prior;
        var known = NamedValues.OfSensors(prior, []);
        HashSet<int> bound = [];

        // A schedule lists each name at thousands of steps, so a name is looked up only once.
        Dictionary<string, ILookup<int, int>> byStep = [];
        IEnumerable<int> Find(string name, int step)
        {
            byStep[name] = byStep.GetValueOrDefault(name) ?? known.Find(name).ToLookup(prior.SensorStep);
            return byStep[name][step];
        }

        foreach (var item in list.Items())
        {
            var entry = item.Object();
            var step = entry.Optional("step")?.Integer() ?? 1;
            foreach (var name in entry.Optional("channels")?.Texts() ?? ChannelsOf(entry.Required("name").Text(), step, problem))
            {
                var sensor = Find(name, step).FirstOrDefault(bound.Add, -1);
                if (sensor < 0 && !IsZero(entry.Required("precision").Value))
                {
                    throw item.Fault(
                        $"uses {Wording.Quote(name)} at step {step}, which the problem lacks. {Wording.Suggest(name, known.Names)}");
                }

                yield return (sensor, entry);
            }
        }
    }

    /// <summary>An entry that lists no channels stands for those of the problem's device of its name, or else for one.</summary>
    private static string[] ChannelsOf(string name, int step, DesignProblem problem) =>
        problem.Devices.FirstOrDefault(device => device.Name == name) is { } device && step >= 1 && step <= problem.Prior.Steps
            ? [.. device.Channels.Select(channel => problem.Prior.SensorName(channel + ((step - 1) * problem.Prior.DeviceCount)))]
            : [name];

    private static bool IsZero(JsonElement value) => value.ValueKind == JsonValueKind.Number && value.GetDouble() == 0;

    /// <summary>The figures must agree too: the precisions may have been edited, and a file of release 1.0 has no fingerprint.</summary>
    private static bool WasMadeFor(SensorDesign saved, DesignProblem problem)
    {
        static bool Agree(double found, double stated) => double.IsFinite(found) && Math.Abs(found - stated) <= Agreement * found;
        var isSameQuestion = saved.MadeFor!.Fingerprint?.Matches(problem) ?? problem.SeeksAccuracy == saved.Scale.HasValue;

        // Twin runs of another seed measure another ratio.
        var hasItsRatio = !ErrorModel.Of(problem).Has(Ability.ExactError) || Agree(RatioOf(saved, problem), saved.Ratio);
        return isSameQuestion && hasItsRatio && Agree(problem.CostOf(saved), saved.Cost);
    }

    /// <summary>Only the precisions and the instruments carry over. Every claim about them was about the other problem.</summary>
    private static SensorDesign ForAnotherProblem(SensorDesign saved, DesignProblem problem)
    {
        const double Rounding = 1e-12;
        var reached = Math.Max(Posterior.Ratio(problem, saved.Precisions) * (1 + Rounding), Rounding * Rounding);
        return saved with
        {
            Status = DesignStatus.Feasible,
            Scale = problem.SeeksAccuracy && reached <= Limits.Magnitude ? reached : null,
            ScaleByCount = [],
            Cost = problem.CostOf(saved),
            LowerBound = 0,
            Reason = "The saved design was not made for this very problem, so it may not be the best for it.",
        };
    }

    private static double RatioOf(SensorDesign design, DesignProblem problem) =>
        Posterior.Ratio(problem.Scaled(design.Scale ?? 1), design.Precisions);
}
