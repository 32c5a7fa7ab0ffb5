using Acuity.Numerics;

namespace Acuity.Tests.Planning;

/// <summary>A random mix of features on a schedule with so few readings that each choice of them can be tried.</summary>
internal sealed class ScheduleCombination(DesignProblem problem)
{
    private const double Cap = 10;
    private const int MostReadings = 8;

    // A solver's cost, and with it an accuracy for a budget, is exact to about this share.
    private const double Solver = 2e-5;

    private readonly int[][] devices = Questions.ChannelsOfEachDevice(problem);
    private readonly int channels = problem.Prior.DeviceCount;
    private readonly int steps = problem.Prior.Steps;

    public DesignProblem Problem => problem;

    public static ScheduleCombination Draw(Random random)
    {
        bool OneIn(int chances) => random.Next(chances) == 0;
        var devices = random.Next(2, 4);
        var steps = random.Next(1, 1 + (MostReadings / devices));
        var problem = Model(random, devices, steps);
        var width = problem.Prior.DeviceCount;

        // A further channel belongs to the last device.
        double[] ByReading(Func<int, int, double> value) => [.. Lists.Of(steps, step => Lists.Of(devices, device => value(step, device)))
            .SelectMany(row => Lists.Of(width, channel => row[Math.Min(channel, devices - 1)]))];
        var kind = random.Next(5);
        var isOnOff = kind < 2;
        var choosesSites = kind == 2;
        var rates = Lists.Of(devices, _ => !isOnOff && OneIn(4) ? random.Next(1, steps + 1) : 0);
        var caps = ByReading((_, _) => OneIn(6) ? 0 : Cap);
        var installed = ByReading((step, device) => rates[device] == 0 && OneIn(10) ? Math.Min(caps[(step * width) + device], 0.5) : 0);
        var hasInstruments = choosesSites && OneIn(2);
        problem = problem with
        {
            MaxPrecisions = caps,
            Installed = choosesSites ? [0] : installed,
            Costs = choosesSites ? [1] : ByReading((_, device) => rates[device] > 0 ? 1 : OneIn(12) ? 0 : 0.5 * random.Next(1, 5)),
            Every = rates,
            Energy = Lists.Of(devices, _ => !choosesSites && OneIn(4) ? random.Next(isOnOff ? 4 : 20) : double.PositiveInfinity),
            OnOff = isOnOff ? Rules(random) : null,
            Budget = !choosesSites && OneIn(4) ? random.Next(1, isOnOff ? 6 : 40) : null,
            Instruments = hasInstruments ? [new("basic", 1, 10), new("good", 0.35, 25.5)] : [],
            Count = choosesSites && !hasInstruments ? random.Next(1, 3) : null,
        };
        var best = Questions.TextbookAtWorst(problem, Lists.Of(caps.Length, problem.MaxPrecision));
        var none = Math.Min(20 * best, Questions.TextbookAtWorst(problem, new double[caps.Length]));
        var scale = double.Lerp(best, none, 0.6 * random.NextDouble()) * (OneIn(10) ? 0.5 : 1.001);
        return new ScheduleCombination(problem.AtScale(double.IsFinite(scale) ? scale : 1));
    }

    /// <summary>Holds a design to the rules as the manual states them, to a plain Kalman filter, and to every choice at the caps.</summary>
    public void Check(SensorDesign design)
    {
        var rivals = Choices().Select(choice => (choice.Price, Ratio: Questions.TextbookAtWorst(problem, choice.Precisions))).ToList();
        var level = problem.SeeksAccuracy ? double.MaxValue : 1;
        if (!design.MeetsBound)
        {
            Assert.True(design.Status == DesignStatus.Infeasible || problem.SeeksAccuracy, design.Reason);
            Assert.DoesNotContain(rivals, rival => rival.Ratio <= level);
            return;
        }

        var scale = design.Scale ?? 1;
        var ratio = Questions.TextbookAtWorst(problem, design.Precisions) / scale;
        Assert.InRange(ratio, 0, 1 + 1e-8);
        Near(ratio, design.Ratio, 1e-7);
        Assert.True(IsLawful([.. design.Precisions]), "A rule is broken.");
        Assert.True(design.Status == DesignStatus.Optimal, design.Reason);
        Assert.InRange(design.LowerBound, 0, design.Cost);
        var cost = problem.Instruments.Count > 0 ? design.Instruments.Sum(each => each?.Price ?? 0) : Cost(design.Precisions);
        Near(cost, design.Cost, 1e-12);
        Assert.DoesNotContain(rivals, rival => problem.SeeksAccuracy
            ? rival.Ratio < scale * (1 - Solver)
            : rival.Ratio <= 1 && rival.Price < design.Cost * (1 - Solver));
    }

    private static OnOff Rules(Random random) =>
        random.Next(2) == 0 ? new OnOff() : new OnOff { PerStep = random.Next(1, 3), SeeksTheBest = random.Next(2) == 0 };

    private static DesignProblem Model(Random random, int devices, int steps)
    {
        bool OneIn(int chances) => random.Next(chances) == 0;
        var states = random.Next(2, 4);
        var width = devices + (OneIn(4) ? 1 : 0);
        var schedule = new Schedule(steps) { From = OneIn(3) ? random.Next(1, steps + 1) : 1, IsPeriodic = OneIn(3) };
        double[] radii = [0.5, 0.9, 1.15];
        JointPrior Draw() => Kalman.Draw(random, states, width, radii[random.Next(3)], OneIn(2) ? states : states - 1).ToPrior(schedule);
        Targets?[] targets = [null, Targets.Of(states - 1, 0), Targets.Weighted(random.Noise(2, states))];
        Bound[] bounds = [Bound.Covariance(1), Bound.Variance(1), Bound.MeanVariance(1)];
        return new DesignProblem(Draw(), bounds[random.Next(3)])
        {
            Targets = targets[random.Next(3)],
            NoiseFloor = OneIn(3) ? NoiseFloor.Independent(Lists.Of(width * steps, sensor => 0.1 * (sensor % 4))) : null,
            OtherScenarios = OneIn(4) ? [Draw()] : [],
            Failures = OneIn(6) ? 1 : 0,
            Devices = width > devices ? [new("pair", [devices - 1, devices])] : [],
        };
    }

    /// <summary>A device's first channel at each step.</summary>
    private int[] ReadingsOf(int device) => Lists.Of(steps, step => (step * channels) + devices[device][0]);

    private double CapOf(int device, int sensor) =>
        ((sensor / channels) + 1) % Math.Max(1, problem.Every[device]) == 0 ? problem.MaxPrecisions[sensor] : 0;

    private double Installed(int sensor) => problem.Installed[sensor % problem.Installed.Count];

    private double Spent(int device, IReadOnlyList<double> precisions)
    {
        double Paid(int sensor)
        {
            var added = precisions[sensor] - Installed(sensor);
            return problem.Costs[sensor % problem.Costs.Count] * (problem.OnOff is null ? added : Math.Sign(added));
        }

        return problem.Every[device] > 0 ? ReadingsOf(device).Max(Paid) : ReadingsOf(device).Sum(Paid);
    }

    private double Cost(IReadOnlyList<double> precisions) => Lists.Indices(devices.Length).Sum(device => Spent(device, precisions));

    private bool IsLawful(double[] precisions)
    {
        const double Room = 1 + 1e-9;
        bool IsRaised(int sensor) => precisions[sensor] > Installed(sensor);
        bool IsLawfulReading(int device, int sensor) => precisions[sensor] >= Installed(sensor)
            && precisions[sensor] <= CapOf(device, sensor)
            && devices[device].All(channel => precisions[sensor - devices[device][0] + channel] == precisions[sensor])
            && (problem.OnOff is null || !IsRaised(sensor) || precisions[sensor] == CapOf(device, sensor));
        bool HasOnePrecision(int device) =>
            ReadingsOf(device).Where(sensor => CapOf(device, sensor) > 0).DistinctBy(sensor => precisions[sensor]).Count() <= 1;
        bool IsLawfulDevice(int device) => ReadingsOf(device).All(sensor => IsLawfulReading(device, sensor))
            && Spent(device, precisions) <= problem.Energy[device] * Room
            && (problem.Every[device] == 0 || HasOnePrecision(device));
        var all = Lists.Indices(devices.Length);
        var busiest = Lists.Indices(steps).Max(step => all.Count(device => IsRaised(ReadingsOf(device)[step])));
        return all.All(IsLawfulDevice)
            && !(busiest > problem.OnOff?.PerStep)
            && !(all.Count(device => ReadingsOf(device).Any(IsRaised)) > problem.Count)
            && !(Cost(precisions) > problem.Budget * Room);
    }

    /// <summary>Each lawful purchase, or else each lawful set of readings at their caps.</summary>
    private IEnumerable<Network> Choices()
    {
        IEnumerable<Network> all = [new(Lists.Of(channels * steps, Installed), 0)];
        foreach (var device in Lists.Indices(devices.Length))
        {
            Network Raised(Network network, int[] readings, double precision, double price)
            {
                double[] raised = [.. network.Precisions];
                foreach (var sensor in readings.SelectMany(first => devices[device].Select(each => first - devices[device][0] + each)))
                {
                    raised[sensor] = Math.Min(precision, CapOf(device, sensor));
                }

                return new Network(raised, problem.Instruments.Count > 0 ? network.Price + price : Cost(raised));
            }

            var isWhole = problem.Instruments.Count > 0 || problem.Count is not null;
            var offers = problem.Instruments.Select(each => (each.Precision, each.Price)).DefaultIfEmpty((Precision: Cap, Price: 0));
            foreach (var readings in ReadingsOf(device).Chunk(isWhole ? steps : 1))
            {
                var raised = all.SelectMany(_ => offers, (head, offer) => Raised(head, readings, offer.Precision, offer.Price));
                all = [.. all, .. raised];
            }
        }

        return all.Where(network => IsLawful(network.Precisions));
    }
}
