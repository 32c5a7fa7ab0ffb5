using System.Text.Json;

namespace Acuity.Formats;

/// <summary>Reads the JSON that <c>acuity design</c> writes.</summary>
public static class DesignFile
{
    /// <summary>
    /// Loads a saved design for a problem. Its sensors bind by name and step. Its ratio is evaluated afresh, and if it no longer meets
    /// the bound of this problem, its status is <see cref="DesignStatus.Failed"/>.
    /// </summary>
    /// <exception cref="InputException">
    /// The file is missing or malformed, holds no design, or uses a sensor that the problem lacks.
    /// </exception>
    public static SensorDesign Load(string path, DesignProblem problem)
    {
        problem.Check();
        return InputFile.Read(path, stream =>
        {
            using var document = ProblemReader.Parse(stream, path);
            return Read(new Field(document.RootElement, "", new ProblemContext(path, new())).Object(), problem);
        });
    }

    private static SensorDesign Read(Fields saved, DesignProblem problem)
    {
        var status = saved.Required("status");
        if (status.Choice("optimal", "feasible", "infeasible", "failed") is "infeasible" or "failed")
        {
            throw status.Fault($"is '{status.Text()}', so the file holds no design");
        }

        var prior = problem.Prior;
        var precisions = new double[prior.SensorCount];
        var instruments = new Instrument?[problem.Instruments.Count > 0 ? prior.DeviceCount : 0];
        foreach (var (sensor, entry) in Bind(saved.Required("sensors"), prior))
        {
            var precision = entry.Required("precision");
            precisions[sensor] = precision.Placing(() => Require.Between(precision.Number(), 0, double.MaxValue, precision.Place));
            if (instruments.Length > 0 && entry.Optional("instrument")?.Text() is { } name)
            {
                instruments[sensor % prior.DeviceCount] = problem.Instruments.FirstOrDefault(instrument => instrument.Name == name);
            }
        }

        var scale = saved.Optional("scale")?.Number();
        var ratio = Posterior.Ratio(problem.AtScale(problem.Bound.Scale * (scale ?? 1)), precisions);
        return new SensorDesign
        {
            Status = ratio > 1 ? DesignStatus.Failed : Enum.Parse<DesignStatus>(status.Text(), ignoreCase: true),
            Precisions = precisions,
            Ratio = ratio,
            Scale = scale,
            Instruments = instruments,
            Cost = saved.Optional("cost")?.Number() ?? problem.CostOf(precisions),
            LowerBound = saved.Optional("lowerBound")?.Number() ?? 0,
            Backend = saved.Optional("backend")?.Text() ?? "",
            Iterations = saved.Optional("iterations")?.Integer() ?? 0,
            Reason = ratio > 1 ? "The saved precisions do not meet the bound of this problem." : saved.Optional("reason")?.Text(),
        };
    }

    /// <summary>Sensors of one name pair up in order. One that the problem lacks is an error only if the design uses it.</summary>
    private static IEnumerable<(int Sensor, Fields Entry)> Bind(Field list, JointPrior prior)
    {
        var known = new NamedValues(() => Lists.Of(prior.SensorCount, prior.SensorName), [], prior.Steps);
        HashSet<int> bound = [];
        foreach (var item in list.Items())
        {
            var entry = item.Object();
            var name = entry.Required("name").Text();
            var step = entry.Optional("step")?.Integer() ?? 1;
            var sensor = known.Find(name).Where(sensor => prior.SensorStep(sensor) == step).FirstOrDefault(bound.Add, -1);
            if (sensor >= 0)
            {
                yield return (sensor, entry);
            }
            else if (entry.Required("precision").Value is not { ValueKind: JsonValueKind.Number } value || value.GetDouble() != 0)
            {
                throw item.Fault(
                    $"uses {Wording.Quote(name)} at step {step}, which the problem lacks. {Wording.Suggest(name, known.Names)}");
            }
        }
    }
}
