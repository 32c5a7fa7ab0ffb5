using System.Runtime.InteropServices;

namespace Acuity.Pruning;

/// <summary>
/// One case under a schedule that changes a switch at a time. Switching a reading by δ moves each later covariance by −v vᵀ/(q + 1/δ),
/// where v is the state's covariance with the reading and q its own variance, given all readings until then. That is exact, except that the
/// laps of a cycle and the channels of a device are added, and that a matrix bound's eigenvectors are held.
/// </summary>
internal sealed class SwitchEffects(OnOffProblem problem, ScheduleCase of, bool[] start)
{
    // So many switches are followed together, until the squared length of each v has fallen to this share, or for so many steps.
    private const int Batch = 48;
    private const double Faded = 1e-3;
    private const int LongestLag = 200;

    private readonly KalmanPass pass = KalmanPass.Suiting(of.Scenario.System, problem.PrecisionsIn(of, start));
    private readonly LimitedValues[] limited = new LimitedValues[problem.Schedule.Steps];
    private int firstStale;

    /// <summary>The end of the schedule, or of its steady cycle.</summary>
    public Dense LastPosterior => pass.Steps[^1].Posterior;

    /// <summary>What the bound limits at a step.</summary>
    public double[] LevelsAt(int step) => limited[step].Values;

    /// <summary>Runs the filter again, from the first step that has changed. False if its error has no bound.</summary>
    public bool TryUpdate(bool[] on, int changed)
    {
        firstStale = problem.Schedule.IsPeriodic ? 0 : Math.Min(firstStale, changed);
        if (!pass.TryRun(problem.PrecisionsIn(of, on), firstStale))
        {
            return false;
        }

        for (; firstStale < limited.Length; firstStale++)
        {
            limited[firstStale] = of.Scenario.Targets.Limited(pass.Steps[firstStale].Posterior);
        }

        return true;
    }

    /// <summary>Adds what each of some switches, in ascending order, would do to the levels' weighted excess over a threshold.</summary>
    public void AddPenalties(bool[] on, int[] switches, double[][] weights, double threshold, double[] penalties)
    {
        for (var first = 0; first < switches.Length; first += Batch)
        {
            foreach (var (step, moves) in Moves(on, switches[first..Math.Min(switches.Length, first + Batch)]))
            {
                AddPenalties(LevelsAt(step), weights[step], threshold, moves, penalties.AsSpan(first));
            }
        }
    }

    private static void AddPenalties(double[] levels, double[] weights, double threshold, Dense moves, Span<double> penalties)
    {
        var excesses = Array.ConvertAll(levels, level => level - threshold);
        var now = RankOne.WeightedPositivePart(weights, excesses, new double[excesses.Length]);
        for (var k = 0; k < moves.Columns; k++)
        {
            penalties[k] += RankOne.WeightedPositivePart(weights, excesses, moves.Column(k)) - now;
        }
    }

    /// <summary>For each step under the bound that they reach: how each level moves, one column a switch.</summary>
    private Dictionary<int, Dense> Moves(bool[] on, int[] switches)
    {
        var system = of.Scenario.System;
        double Change(int each) => on[each] ? -problem.Rises[each] : problem.Rises[each];
        Reading[] readings =
        [
            .. from each in switches.Index()
               let step = each.Item / problem.Devices
               from channel in problem.Channels[each.Item % problem.Devices]
               where of.VariableOf[(step * system.Channels) + channel] >= 0
               select new Reading(each.Index, step, channel, Change(each.Item)),
        ];
        Dictionary<int, Dense> moves = [];
        if (readings.Length == 0)
        {
            return moves;
        }

        var steps = system.Steps.Length;
        var end = Math.Min(readings[^1].Step + LongestLag, system.Schedule.IsPeriodic ? int.MaxValue : steps);
        var cross = new Dense(system.StateCount, readings.Length);
        var spare = new Dense(system.StateCount, readings.Length);
        var divisors = new double[readings.Length];
        var lengths = new double[readings.Length];
        var first = 0;
        var count = 0;
        for (var time = readings[0].Step; time < end && first < readings.Length; time++)
        {
            var (posterior, closedLoop, innovations, _) = pass.Steps[time % steps];
            var before = cross.ColumnRange(first, count - first);
            Vectors.Add(-1, Product.Of(innovations.T, before).SquaredColumnNorms(), divisors.AsSpan(first, before.Columns));
            Product.Multiply(1, closedLoop, before, 0, spare.ColumnRange(first, before.Columns));
            (cross, spare) = (spare, cross);
            for (; count < readings.Length && readings[count].Step == time; count++)
            {
                var sensor = system.Steps[time].Sensors.Column(readings[count].Channel);
                Product.DotColumns(posterior, sensor, cross.Column(count));
                divisors[count] = Vectors.Dot(sensor, cross.Column(count)) + (1 / readings[count].Change);
                lengths[count] = Vectors.SquaredNorm(cross.Column(count));
            }

            if ((time % steps) + 1 >= system.Schedule.From && count > first)
            {
                ref var own = ref CollectionsMarshal.GetValueRefOrAddDefault(moves, time % steps, out var exists);
                own = exists ? own : new Dense(LevelsAt(0).Length, switches.Length);
                var projected = Product.Of(limited[time % steps].Directions.T, cross.ColumnRange(first, count - first));
                AddMoves(projected, readings.AsSpan(first), divisors.AsSpan(first), own);
            }

            while (first < count && Vectors.SquaredNorm(cross.Column(first)) <= Faded * lengths[first])
            {
                first++;
            }
        }

        return moves;
    }

    private static void AddMoves(Dense projected, ReadOnlySpan<Reading> readings, ReadOnlySpan<double> divisors, Dense moves)
    {
        for (var k = 0; k < projected.Columns; k++)
        {
            var own = projected.Column(k);
            if (moves.Rows == own.Length)
            {
                Vectors.AddProduct(-1 / divisors[k], own, own, moves.Column(readings[k].Place));
            }
            else
            {
                moves[0, readings[k].Place] -= Vectors.SquaredNorm(own) / divisors[k];
            }
        }
    }

    /// <summary>One channel of a switch, which has a place in its batch, with the change in its precision.</summary>
    private readonly record struct Reading(int Place, int Step, int Channel, double Change);
}
