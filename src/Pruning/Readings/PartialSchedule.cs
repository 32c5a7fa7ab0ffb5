namespace Acuity.Pruning;

/// <summary>The readings up to some step, with the covariance that they leave in each case. It never changes.</summary>
internal sealed class PartialSchedule(
    OnOffProblem problem, Dense[] covariances, double[] levels, double[] spent, PartialSchedule.Link? last)
{
    // A level this near to 1 may be on either side of it, which the direct check decides.
    public const double Met = 1 + Ratios.Undecided;

    public double[] Levels => levels;

    public double Cost { get; private init; }

    /// <summary>Before the first step.</summary>
    public static PartialSchedule Start(OnOffProblem problem, Dense[] covariances) =>
        new(problem, covariances, [], new double[problem.Devices], null);

    public bool[] Switches()
    {
        var on = new bool[problem.Prices.Length];
        for (var link = last; link is not null; link = link.Before)
        {
            on[link.Switch] = true;
        }

        return on;
    }

    /// <summary>The devices that are read at a step, which must be the latest.</summary>
    public List<int> ReadAt(int step)
    {
        List<int> devices = [];
        for (var link = last; link?.Switch >= step * problem.Devices; link = link.Before)
        {
            devices.Add(link.Switch % problem.Devices);
        }

        return devices;
    }

    /// <summary>Whether the rules let each device be read at a step too, within a limit on the whole cost.</summary>
    public bool[] Allowed(int step, double mostCost)
    {
        var read = ReadAt(step);
        var allowed = new bool[problem.Devices];
        for (var device = 0; device < allowed.Length && read.Count < problem.PerStep; device++)
        {
            var each = (step * problem.Devices) + device;
            var price = problem.Prices[each];
            allowed[device] = problem.Rises[each] > 0 && Cost + price <= mostCost && spent[device] + price <= problem.Energies[device];
        }

        read.ForEach(device => allowed[device] = false);
        return allowed;
    }

    public bool Meets(Lookahead view)
    {
        bool MeetsAsAMatrix(ScheduleCase of, Dense covariance) =>
            of.Scenario.Targets.Criterion != Criterion.Spectral || of.Scenario.Targets.Ratio(covariance) <= Met * view.Scale;
        var areLevelsMet = RankOne.SumAbove(Met, levels.AsSpan(0, view.LevelsNow)) == 0;
        return view.Step + 1 < problem.Schedule.From
            || (areLevelsMet && problem.Cases.Zip(covariances, MeetsAsAMatrix).All(met => met));
    }

    /// <summary>At the next step, with only what is installed read there.</summary>
    public PartialSchedule Forecast(Lookahead view)
    {
        var next = new Dense[covariances.Length];
        foreach (var (index, of) in problem.Cases.Index())
        {
            var system = of.Scenario.System;
            next[index] = system.Steps[view.Step].Forecast(covariances[index]);
            for (var channel = 0; channel < system.Channels; channel++)
            {
                if (of.InPlace[(view.Step * system.Channels) + channel] is > 0 and double installed)
                {
                    Analyze(next[index], system.Steps[view.Step].Sensors.Column(channel), installed);
                }
            }
        }

        return new(problem, next, view.Levels(next), spent, last) { Cost = Cost };
    }

    /// <summary>With one more device read at the present step.</summary>
    public PartialSchedule With(int device, Lookahead view)
    {
        var each = (view.Step * problem.Devices) + device;
        var next = Array.ConvertAll(covariances, covariance => covariance.Clone());
        double[] lowered = [.. levels];
        for (var index = 0; index < next.Length; index++)
        {
            var sensors = problem.Cases[index].Scenario.System.Steps[view.Step].Sensors;
            var projected = new double[view.Weights[index].Columns];
            foreach (var channel in IsReadIn(index, device, view.Step) ? problem.Channels[device] : [])
            {
                Product.DotColumns(view.Weights[index], Analyze(next[index], sensors.Column(channel), problem.Rises[each]), projected);
                view.Lower(index, projected, lowered);
            }
        }

        double[] nowSpent = [.. spent];
        nowSpent[device] += problem.Prices[each];
        return new(problem, next, lowered, nowSpent, new Link(each, last)) { Cost = Cost + problem.Prices[each] };
    }

    /// <summary>Writes the levels after reading each allowed device, one column a device.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void WriteLevelsAfterEach(Lookahead view, bool[] allowed, Dense after)
    {
        for (var device = 0; device < allowed.Length; device++)
        {
            levels.CopyTo(after.Column(device));
        }

        for (var index = 0; index < covariances.Length; index++)
        {
            var sensors = problem.Cases[index].Scenario.System.Steps[view.Step].Sensors;
            using var cross = new Scratch(sensors.Rows, sensors.Columns);
            using var projected = new Scratch(view.Weights[index].Columns, sensors.Columns);
            Product.Multiply(1, covariances[index], sensors, 0, cross.Matrix);
            for (var device = 0; device < allowed.Length; device++)
            {
                if (allowed[device])
                {
                    Whiten(cross.Matrix, sensors, problem.Channels[device], problem.Rises[(view.Step * problem.Devices) + device]);
                }
            }

            Product.Multiply(1, view.Weights[index].T, cross.Matrix, 0, projected.Matrix);
            for (var device = 0; device < allowed.Length; device++)
            {
                foreach (var channel in allowed[device] && IsReadIn(index, device, view.Step) ? problem.Channels[device] : [])
                {
                    view.Lower(index, projected.Matrix.Column(channel), after.Column(device));
                }
            }
        }
    }

    /// <summary>P ← P − u uᵀ for one reading, with u = P h/√(hᵀP h + 1/λ). It gives u.</summary>
    private static double[] Analyze(Dense covariance, ReadOnlySpan<double> sensor, double precision)
    {
        var cross = new double[sensor.Length];
        Product.AddTo(1, covariance, sensor, cross);
        Vectors.Scale(1 / Math.Sqrt(Math.Abs(Vectors.Dot(cross, sensor)) + (1 / precision)), cross);
        for (var j = 0; j < cross.Length; j++)
        {
            Vectors.Add(-cross[j], cross, covariance.Column(j));
        }

        return cross;
    }

    /// <summary>Turns the P h of one device's channels into their u, each given the readings of those before it.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Whiten(Dense cross, Dense sensors, int[] channels, double precision)
    {
        for (var k = 0; k < channels.Length; k++)
        {
            var own = cross.Column(channels[k]);
            var sensor = sensors.Column(channels[k]);
            foreach (var earlier in channels.AsSpan(0, k))
            {
                Vectors.Add(-Vectors.Dot(cross.Column(earlier), sensor), cross.Column(earlier), own);
            }

            Vectors.Scale(1 / Math.Sqrt(Math.Abs(Vectors.Dot(own, sensor)) + (1 / precision)), own);
        }
    }

    /// <summary>False in the case in which the device is lost.</summary>
    private bool IsReadIn(int index, int device, int step)
    {
        var of = problem.Cases[index];
        return of.VariableOf[(step * of.Scenario.System.Channels) + problem.Channels[device][0]] >= 0;
    }

    /// <summary>A switch that is on, with those before it.</summary>
    internal sealed class Link(int each, Link? before)
    {
        public int Switch => each;

        public Link? Before => before;
    }
}
