using System.Runtime.InteropServices;

namespace Acuity.Filters;

/// <summary>
/// Domain localisation, or a local analysis: each state is analysed by itself, from the devices near to it, with each precision
/// multiplied by the taper. The prior's factors stay as they are, and nothing is larger than the list of those devices.
/// </summary>
internal sealed class DomainLocalization : Localization
{
    // A smaller taper counts as 0. At twice the half-width the polynomial is rounding, whose sign must not decide who is a neighbour.
    private const double LeastTaper = 1e-10;

    // The neighbours of so many states tell whether those of all are too many.
    private const int SampledStates = 64;

    private readonly Dense states;
    private readonly Dense devices;
    private readonly int[] starts;
    private readonly List<int> neighbours = [];
    private readonly List<double> tapers = [];

    /// <inheritdoc/>
    public DomainLocalization(Matrix<double> states, Matrix<double> devices, double halfWidth)
        : base(states, devices, halfWidth)
    {
        var count = states.RowCount;
        Require.That(count <= Limits.LocalStates, Place, $"takes up to {Limits.LocalStates:N0} states, not {count:N0}");
        this.states = Dense.Of(states);
        this.devices = Dense.Of(devices);
        var grid = new PlaceGrid(this.devices, 2 * halfWidth);
        List<int> candidates = [];
        var sample = Lists.Evenly(count, SampledStates);
        Array.ForEach(sample, state => AddNeighbours(state, grid, candidates));
        var expected = CheckPairs((double)neighbours.Count / sample.Length * count);

        neighbours = new(expected);
        tapers = new(expected);
        starts = new int[count + 1];
        for (var state = 0; state < count; state++)
        {
            AddNeighbours(state, grid, candidates);
            starts[state + 1] = CheckPairs(neighbours.Count);
            MostNeighbours = Math.Max(MostNeighbours, starts[state + 1] - starts[state]);
        }
    }

    /// <summary>The most devices that are near to any one state.</summary>
    public int MostNeighbours { get; }

    public double MeanNeighbours => (double)neighbours.Count / states.Rows;

    public override string Description =>
        Invariant($"Each state is analysed by itself, with the precisions tapered with distance by a half-width of {HalfWidth:G6}.");

    public override IEnumerable<double[]> Fingerprint => [[HalfWidth], States.ToColumnMajorArray(), Devices.ToColumnMajorArray()];

    /// <summary>The devices near to a state, in ascending order. The states of a later step follow those of the first.</summary>
    public ReadOnlySpan<int> Neighbours(int state) => CollectionsMarshal.AsSpan(neighbours)[RangeOf(state)];

    /// <summary>The taper of each of those.</summary>
    public ReadOnlySpan<double> Tapers(int state) => CollectionsMarshal.AsSpan(tapers)[RangeOf(state)];

    protected override JointPrior Localized(JointPrior prior) => prior;

    private int CheckPairs(double pairs) => pairs <= Limits.LocalPairs
        ? (int)pairs
        : throw new InputException(
            Place, Invariant($"of {HalfWidth} makes over {Limits.LocalPairs:N0} pairs of a state and a sensor. Take a smaller half-width"));

    private Range RangeOf(int state) => starts[state % states.Rows]..starts[(state % states.Rows) + 1];

    [MethodImpl(AggressiveOptimization)]
    private void AddNeighbours(int state, PlaceGrid grid, List<int> candidates)
    {
        SolveContext.ThrowIfAbandoned();
        candidates.Clear();
        grid.AddCandidates(states, state, candidates);
        candidates.Sort();
        foreach (var device in candidates)
        {
            var taper = GaspariCohn(PlaceGrid.Distance(states, state, devices, device) / HalfWidth);
            if (taper >= LeastTaper)
            {
                neighbours.Add(device);
                tapers.Add(taper);
            }
        }
    }
}
