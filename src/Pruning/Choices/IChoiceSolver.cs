namespace Acuity.Pruning;

/// <summary>A solver for problems in which each item is taken or left. It knows nothing of sensors.</summary>
public interface IChoiceSolver
{
    /// <summary>Finds the cheapest items that obey every rule.</summary>
    /// <param name="prices">The price of each item.</param>
    /// <param name="rules">The rules.</param>
    /// <param name="effort">The most work to do, in about seconds of a typical machine, but counted so that runs repeat.</param>
    /// <param name="cancellation">Ends the work with an answer that is not proven.</param>
    ChoiceAnswer Cheapest(IReadOnlyList<long> prices, IReadOnlyList<ChoiceRule> rules, double effort, CancellationToken cancellation);
}

/// <summary>The weights of the items that are taken must sum to a value from <paramref name="Least"/> to <paramref name="Most"/>.</summary>
/// <param name="Weights">One for each item.</param>
/// <param name="Least">The least sum.</param>
/// <param name="Most">The highest sum.</param>
public sealed record ChoiceRule(IReadOnlyList<long> Weights, long Least, long Most = long.MaxValue);

/// <summary>A solver's answer.</summary>
/// <param name="Items">The indices of the items taken; null if no choice was found.</param>
/// <param name="IsProven">Whether no choice is cheaper or, without items, whether none exists.</param>
/// <param name="Effort">The work done.</param>
public sealed record ChoiceAnswer(IReadOnlyList<int>? Items, bool IsProven, double Effort);
