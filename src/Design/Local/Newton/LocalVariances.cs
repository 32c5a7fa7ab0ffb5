namespace Acuity.Design;

/// <summary>One target in one scenario.</summary>
internal readonly record struct LocalTerm(int Scenario, int Target);

/// <summary>
/// The whitened variances v that a design must lower, as functions of the precisions x that it adds. Each depends on the few variables
/// near to its state. The variables are numbered so that those lie close together, and the terms follow their first variable.
/// </summary>
internal sealed class LocalVariances
{
    // A part of the work has the terms that begin within so many variables, or more where one term spans more.
    private const int LeastPartWidth = 128;

    private readonly LocalProblem problem;
    private readonly int[] variableOfSensor;
    private readonly int[] partStarts;

    /// <param name="problem">The problem.</param>
    /// <param name="given">The precisions that are there anyway.</param>
    /// <param name="open">The sensors that may get more.</param>
    public LocalVariances(LocalProblem problem, double[] given, int[] open)
    {
        this.problem = problem;
        Given = given;
        var terms = TermsThatCanBind();
        var ties = problem.Layout.Ties;
        variableOfSensor = Lists.Of(problem.SensorCount, _ => -1);
        Array.ForEach(open, sensor => variableOfSensor[sensor] = ties.Of(sensor));
        var byTie = PatternOf(terms);
        var order = CuthillMcKee.Order(byTie, ties.Count);
        var variableOfTie = Lists.Of(ties.Count, _ => -1);
        for (var variable = 0; variable < order.Length; variable++)
        {
            variableOfTie[order[variable]] = variable;
        }

        Array.ForEach(open, sensor => variableOfSensor[sensor] = variableOfTie[variableOfSensor[sensor]]);
        VariableCount = order.Length;
        var firsts = Lists.Of(terms.Length, term => First(byTie[term], variableOfTie));
        Array.Sort(firsts, terms);
        Terms = terms;
        Pattern = PatternOf(terms);
        Values = new double[terms.Length];
        Slopes = new double[Pattern.EntryCount];
        FirstNeighbours = EnvelopeOf(firsts);
        partStarts = PartsOf(firsts);
    }

    public double[] Given { get; set; }

    public int VariableCount { get; }

    public LocalTerm[] Terms { get; }

    /// <summary>The variables of each term. One with several channels occurs once for each.</summary>
    public SparseRows Pattern { get; }

    /// <summary>For each variable, the first with which it shares a term.</summary>
    public int[] FirstNeighbours { get; }

    /// <summary>Each v, as it was last evaluated.</summary>
    public double[] Values { get; }

    /// <summary>−∂v/∂x for each entry of the pattern.</summary>
    public double[] Slopes { get; }

    /// <summary>The variable of a sensor; −1 if it has none.</summary>
    public int VariableOf(int sensor) => variableOfSensor[sensor];

    /// <summary>The precision of every sensor.</summary>
    public double[] Totals(ReadOnlySpan<double> added)
    {
        double[] totals = [.. Given];
        for (var sensor = 0; sensor < totals.Length; sensor++)
        {
            totals[sensor] += variableOfSensor[sensor] >= 0 ? added[variableOfSensor[sensor]] : 0;
        }

        return totals;
    }

    /// <summary>Evaluates the values and the slopes. Given a matrix, it adds α∇²v + β∇v∇vᵀ for each term.</summary>
    /// <param name="added">x.</param>
    /// <param name="matrix">The matrix, if any.</param>
    /// <param name="weights">Gives α and β for a term, once its value is known.</param>
    public void Evaluate(ReadOnlySpan<double> added, EnvelopeCholesky? matrix = null, Func<int, (double, double)>? weights = null)
    {
        // Only neighbouring parts share variables. So the even ones can add to the matrix at once, and then the odd ones.
        var totals = Totals(added);
        for (var parity = 0; parity < 2; parity++)
        {
            var parts = (partStarts.Length - parity) / 2;
            Workers.For(parts, parallel: true, parity, (first, k) => EvaluatePart(first + (2 * k), totals, matrix, weights));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static int First(ReadOnlySpan<int> ties, int[] variableOfTie)
    {
        var first = ties.IsEmpty ? 0 : int.MaxValue;
        foreach (var tie in ties)
        {
            first = Math.Min(first, variableOfTie[tie]);
        }

        return first;
    }

    /// <summary>A variance that is within its limit stays so. Every term of a mean counts, unless all that mean is within it.</summary>
    private LocalTerm[] TermsThatCanBind()
    {
        List<LocalTerm> terms = [];
        foreach (var (index, scenario) in problem.Scenarios.Index())
        {
            var values = Given.Any(precision => precision > 0) ? scenario.Whitened(Given) : scenario.Unread;
            var least = scenario.Criterion == Criterion.Total && scenario.RatioOf(values) > 1 ? 0 : 1 + Ratios.Rounding;
            terms.AddRange(Lists.Where(values.Length, target => values[target] > least).Select(target => new LocalTerm(index, target)));
        }

        return [.. terms];
    }

    private SparseRows PatternOf(LocalTerm[] terms)
    {
        var searches = Array.ConvertAll(problem.Scenarios, scenario => new NearbySensors(scenario.Localization, scenario.Prior.Steps));
        return SparseRows.Of(terms.Length, [MethodImpl(AggressiveOptimization)] (term, variables) =>
        {
            var (scenario, target) = terms[term];
            SolveContext.ThrowIfAbandoned(problem.Scenarios[scenario].Work);
            searches[scenario].Find(problem.Scenarios[scenario].States[target], problem.Caps);
            foreach (var sensor in searches[scenario].Sensors)
            {
                if (variableOfSensor[sensor] >= 0)
                {
                    variables.Add(variableOfSensor[sensor]);
                }
            }
        });
    }

    [MethodImpl(AggressiveOptimization)]
    private int[] EnvelopeOf(int[] firsts)
    {
        var envelope = Lists.Indices(VariableCount);
        for (var term = 0; term < firsts.Length; term++)
        {
            foreach (var variable in Pattern[term])
            {
                envelope[variable] = Math.Min(envelope[variable], firsts[term]);
            }
        }

        return envelope;
    }

    /// <summary>The first term of each part, and last the number of terms.</summary>
    private int[] PartsOf(int[] firsts)
    {
        var width = FirstNeighbours.Select((first, variable) => variable - first).Append(LeastPartWidth).Max();
        List<int> starts = [0];
        for (var term = 0; term < firsts.Length; term++)
        {
            while (firsts[term] >= starts.Count * width)
            {
                starts.Add(term);
            }
        }

        return [.. starts, firsts.Length];
    }

    [MethodImpl(AggressiveOptimization)]
    private void EvaluatePart(int part, double[] totals, EnvelopeCholesky? matrix, Func<int, (double, double)>? weights)
    {
        SolveContext.ThrowIfAbandoned(problem.Scenarios[0].Work * (partStarts[part + 1] - partStarts[part]));
        var expansions = Array.ConvertAll(problem.Scenarios, scenario => new LocalExpansion(scenario, variableOfSensor, problem.Caps));
        for (var term = partStarts[part]; term < partStarts[part + 1]; term++)
        {
            var expansion = expansions[Terms[term].Scenario];
            Values[term] = expansion.Evaluate(Terms[term].Target, totals, Slopes.AsSpan(Pattern.EntriesOf(term)));
            if (matrix is not null)
            {
                var (ofCurvature, ofSlopes) = weights!(term);
                expansion.AddTo(matrix, ofCurvature, ofSlopes, Pattern[term]);
            }
        }
    }
}
