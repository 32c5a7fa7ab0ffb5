namespace Acuity.Abstractions;

/// <summary>What a bound applies to, in place of all states: some of them, or quantities derived from them.</summary>
public sealed class Targets
{
    private Targets()
    {
    }

    /// <summary>The indices of the chosen states, in the order in which the bound takes them; null for derived quantities.</summary>
    public IReadOnlyList<int>? States { get; private init; }

    /// <summary>One row a derived quantity and one column a state; null where states are chosen.</summary>
    public Matrix<double>? Weights { get; private init; }

    /// <summary>A name for each derived quantity. Without names they are called t1, t2 and so on.</summary>
    public IReadOnlyList<string>? Names { get; private init; }

    /// <summary>The number of targets.</summary>
    public int Count => States?.Count ?? Weights!.RowCount;

    /// <summary>Only these states, by their indices from 0.</summary>
    public static Targets Of(params IEnumerable<int> states)
    {
        ArgumentNullException.ThrowIfNull(states);
        int[] chosen = [.. states];
        Require.That(chosen.Length > 0, "targets", $"is empty");
        Require.That(chosen.Distinct().Count() == chosen.Length, "targets", $"names a state more than once");
        return new Targets { States = chosen };
    }

    /// <summary>Weighted sums of the states, such as a basin's mean.</summary>
    /// <param name="weights">One row a quantity, one column a state.</param>
    /// <param name="names">A name for each row.</param>
    public static Targets Weighted(Matrix<double> weights, IReadOnlyList<string>? names = null)
    {
        Require.Finite(weights, "targets.weights");
        Require.That(weights.RowCount > 0, "targets.weights", $"is empty");
        Require.Size(names?.Count ?? weights.RowCount, weights.RowCount, "targets.weights", "names");
        return new Targets { Weights = weights, Names = names };
    }

    internal void Check(JointPrior prior)
    {
        foreach (var state in States ?? [])
        {
            Require.Between(state, 0, prior.StateCount - 1, "targets, the index of a state");
        }

        Require.Size(Weights?.ColumnCount ?? prior.StateCount, prior.StateCount, "targets.weights", "columns");
        foreach (var state in prior.UnknownStates)
        {
            var isWanted = States?.Contains(state) ?? Weights!.Column(state).Exists(weight => weight != 0);
            Require.That(!isWanted, "targets", $"include {prior.StateName(state)}, which has too few readings to be estimated");
        }
    }
}
