namespace Acuity.Pruning;

/// <summary>
/// Searches among on-off schedules: myopic choice, then a beam, then local search. Its effort is counted from the sizes of the problem, so
/// that no result depends on the machine's speed.
/// </summary>
internal sealed class ReadingSearch(OnOffProblem problem, double effort, SolveContext context)
{
    // The beam is this wide, and the local search makes so many moves, as far as about so many multiplications allow each.
    private const int FullWidth = 200;
    private const int FullMoves = 3000;
    private const double WorkOfTheBeam = 3e10;
    private const double WorkOfTheMoves = 2e10;

    // Few switches need no more than so many moves each.
    private const int MovesPerSwitch = 20;

    // So many local searches run at once, each with its own random numbers.
    private const int Chains = 2;

    // One schedule of the beam is judged about so many times in a step, beside once for each reading there.
    private const int RoundsPerStep = 5;

    // A move takes about so many products of matrices for each step, and so many times more in a cycle.
    private const int ProductsPerMove = 30;
    private const int TimesForACycle = 2;

    // A small matrix takes as long as one with so many more rows.
    private const int Overhead = 8;

    // For the best scale, the beam bisects it so many times, and is so many times narrower. It looks no higher than this multiple of the
    // scale with every reading on.
    private const int Bisections = 10;
    private const int Narrowing = 8;
    private const double WidestBracket = 1e6;

    // The local search then starts so many times again, with as many moves again in all.
    private const int Restarts = 6;

    private readonly bool[] everything = Array.ConvertAll(problem.Rises, rise => rise > 0);
    private readonly Random[] randoms = Lists.Of(Chains, chain => Seeds.Derive(context.Seed, chain));

    private int Moves
    {
        get
        {
            var steps = problem.Schedule.Steps * (problem.Schedule.IsPeriodic ? TimesForACycle : 1);
            var affordable = WorkOfTheMoves / (ProductsPerMove * Math.Pow(States, 3) * steps * problem.Cases.Length);
            var needed = Math.Min(FullMoves, MovesPerSwitch * everything.Count(on => on));
            return (int)Math.Ceiling(effort * Math.Min(affordable, needed));
        }
    }

    private double States => problem.Cases[0].Scenario.System.StateCount + Overhead;

    private Dense[] Start => Array.ConvertAll(problem.Cases, of => Product.Outer(of.Scenario.System.StartRoot));

    /// <summary>Offers a record the myopic choices. A cycle is chosen again from where the best of those settles.</summary>
    public void ChooseMyopically(ReadingRecord record)
    {
        void From(Dense[] start)
        {
            foreach (var power in MyopicChoice.Powers.TakeWhile(_ => record.Best is null || !context.IsStopped))
            {
                record.Consider(new MyopicChoice(problem, power).Run(start));
            }
        }

        From(Start);
        if (problem.Schedule.IsPeriodic)
        {
            From(StartAfter(record.Best!));
        }
    }

    public void FindCheapest(ReadingRecord record)
    {
        record.Consider(everything);
        if (!record.IsUnbeatable)
        {
            var found = new BeamSearch(problem, Width(record), context).Run(StartAfter(record.Best!), 1);
            record.Consider(found);
            Improve(record, found);
        }
    }

    public void FindMostAccurate(ReadingRecord record)
    {
        record.Consider(everything);
        var low = problem.RatioOf(everything);
        var high = Math.Min(record.Ratio, WidestBracket * low);
        var beam = new BeamSearch(problem, Math.Max(1, Width(record) / Narrowing), context);
        for (var bisection = 0; bisection < Bisections && low > 0 && low < high && !context.IsStopped; bisection++)
        {
            var scale = Math.Sqrt(low * high);
            var found = beam.Run(StartAfter(record.Best!), scale);
            record.Consider(found);
            low = found is null ? scale : low;
            high = found is null ? high : Math.Min(scale, record.Ratio);
        }

        // The worst step alone counts here, which leaves many local optima. So short searches follow, from the best and from the beam's.
        var ofTheBeam = double.IsFinite(record.Ratio) ? record.Best : null;
        Improve(record, null);
        for (var restart = 0; restart < Restarts && !context.IsStopped; restart++)
        {
            Improve(record, ofTheBeam, Moves / Restarts);
        }
    }

    /// <summary>The local searches alone. One may have a start of its own, such as a beam's cycle that does not quite close.</summary>
    public void Improve(ReadingRecord record, bool[]? otherStart) => Improve(record, otherStart, Moves);

    private void Improve(ReadingRecord record, bool[]? otherStart, int moves)
    {
        var start = double.IsFinite(record.Ratio) ? record.Best! : everything;
        var records = Lists.Of(Chains, _ => record.Copy());
        void RunChain(int chain)
        {
            var search = new LocalSearch(problem, chain == 0 ? otherStart ?? start : start, randoms[chain]);
            search.Run(records[chain], moves, context);
        }

        try
        {
            Workers.For(Chains, parallel: true, 0, (_, chain) => RunChain(chain));
        }
        finally
        {
            // Their ratios are known, so this takes no time even where the work has been abandoned.
            Array.ForEach(records, own => record.Consider(own.Best));
        }
    }

    private int Width(ReadingRecord record)
    {
        var rounds = (RoundsPerStep * problem.Schedule.Steps) + record.Best!.Count(on => on);
        var ofARound = 4 * States * States * (problem.Cases[0].Scenario.System.Channels + Overhead) * problem.Cases.Length;
        return (int)Math.Ceiling(effort * Math.Min(FullWidth, WorkOfTheBeam / rounds / ofARound));
    }

    /// <summary>The covariances before the first step. Those of a cycle are where it settles under some readings, if it does.</summary>
    private Dense[] StartAfter(bool[] on)
    {
        var cases = problem.Schedule.IsPeriodic ? Array.ConvertAll(problem.Cases, of => new SwitchEffects(problem, of, on)) : null;
        return cases?.All(of => of.TryUpdate(on, 0)) == true ? Array.ConvertAll(cases, of => of.LastPosterior) : Start;
    }
}
