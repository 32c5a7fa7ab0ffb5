namespace Acuity.Design;

/// <summary>A linear inequality that all precisions within the bound obey: Σ gainᵢ·precisionᵢ ≥ demand.</summary>
/// <param name="Gains">One for each sensor, at least 0.</param>
/// <param name="Demand">The least that the sum must reach.</param>
public sealed record Requirement(IReadOnlyList<double> Gains, double Demand);

/// <summary>
/// What some sensors leave of the error, and what any one change would make of that, with no solver. The problem's targets, noise
/// floor, scenarios and failures all count. A network never changes, and each figure is worked out when it is first asked for.
/// </summary>
public sealed class SensorNetwork
{
    // A ratio farther from 1 than this is on the same side of it by any way of working it out.
    private const double Clear = 1e-8;

    private readonly PosedProblem posed;
    private readonly Selection read;

    private SensorNetwork(DesignProblem problem, PosedProblem posed, Selection read)
    {
        Problem = problem;
        this.posed = posed;
        this.read = read;
    }

    /// <summary>The problem whose bound the ratios refer to.</summary>
    public DesignProblem Problem { get; }

    /// <summary>The indices of the sensors in use.</summary>
    public IReadOnlyList<int> Sensors => Array.AsReadOnly(read.Sensors);

    /// <summary>The indices of the sensors that are allowed and vary, whether in use or not.</summary>
    public IReadOnlyList<int> Candidates => posed.Allowed();

    /// <summary>The precision of every sensor.</summary>
    public IReadOnlyList<double> Precisions => read.Spread(posed.SensorCount);

    /// <summary>The posterior over the bound, in the worst scenario and after the worst failure. Infinite without a steady state.</summary>
    public double Ratio => Cases.Max(outcome => outcome.Effects.Ratio);

    /// <summary>Whether the bound is met. An infinite precision stands for any finite one, however high.</summary>
    public bool MeetsBound => Math.Abs(Ratio - 1) > Clear ? Ratio < 1 : posed.IsAttained(read);

    /// <summary>Whether the bound is missed by more than rounding could account for, which is what a proof may rest on.</summary>
    public bool SurelyMissesBound => !MeetsBound && posed.SurelyMisses(read, Ratio);

    /// <summary>The posterior variance of each target, in the user's units: the largest in any scenario, with no failure.</summary>
    public IReadOnlyList<double> Variances => field ??= Posterior.TargetVariances(Problem, Precisions);

    internal Selection Read => read;

    private Case[] Cases => field ??=
    [
        .. from outcome in posed.Outcomes(read)
           from effects in posed.EffectsOf(outcome.Left)
           select new Case(outcome.Lost, effects),
    ];

    /// <summary>The network of a problem's installed sensors, which may be none.</summary>
    /// <exception cref="InputException">The problem is malformed.</exception>
    public static SensorNetwork Of(DesignProblem problem)
    {
        var posed = Posterior.Pose(problem);
        return new SensorNetwork(problem, posed, Selection.Of(Lists.Of(posed.SensorCount, problem.InstalledPrecision)));
    }

    /// <summary>The precision of one sensor; 0 if it is not in use.</summary>
    public double PrecisionOf(int sensor) => read.PrecisionOf(sensor);

    /// <summary>
    /// This network with one sensor at another precision, which may be 0 or infinite. Caps are not checked. Here and in each change
    /// below, the other channels of its device go with it.
    /// </summary>
    public SensorNetwork With(int sensor, double precision)
    {
        Require.Between(sensor, 0, posed.SensorCount - 1, "the index of a sensor");
        Require.Between(precision, 0, double.PositiveInfinity, "precision");
        var changed = read;
        foreach (var tied in posed.Layout.TiedTo(sensor))
        {
            changed = changed.With(tied, precision);
        }

        return new(Problem, posed, changed);
    }

    /// <summary>The network of the same problem with these precisions, one for every sensor.</summary>
    public SensorNetwork With(IReadOnlyList<double> precisions)
    {
        ProblemChecks.CheckPrecisions(Problem.Prior, precisions);
        return new(Problem, posed, Selection.Of(precisions));
    }

    /// <summary>
    /// The sum of all by which variances, or eigenvalues, exceed a multiple of the bound, over all scenarios and failures. Unlike
    /// the ratio it falls whenever any of them falls, so it is the better guide for a search.
    /// </summary>
    public double ExcessOver(double level) => Cases.Sum(outcome => outcome.Effects.ExcessOver(level));

    /// <summary>For each sensor, the ratio if it alone were set to its entry in <paramref name="precisions"/>.</summary>
    public IReadOnlyList<double> RatiosWith(IReadOnlyList<double> precisions) =>
        WithFalls(RatiosAfterRises(Checked(precisions)), precisions, network => network.Ratio);

    /// <summary>
    /// For each sensor, the <see cref="ExcessOver"/> a level if it alone were set to its entry in <paramref name="precisions"/>.
    /// Where sensors times exceeded limits run to millions, the fall in the excess is estimated from an even sample of those limits.
    /// For a standing network it is always an estimate.
    /// </summary>
    public IReadOnlyList<double> ExcessesWith(IReadOnlyList<double> precisions, double level) =>
        WithFalls(ExcessesAfterRises(Checked(precisions), level), precisions, network => network.ExcessOver(level));

    /// <summary>The indices of the targets that carry most of the excess over the bound, worst first.</summary>
    public IReadOnlyList<int> Uncovered() => posed.Uncovered(read);

    /// <summary>No fewer further sensors than this can bring the network within the bound, however precise they are.</summary>
    public int FewestMore() => SurelyMissesBound ? posed.FewestMore(read) : 0;

    /// <summary>An inequality that these precisions break if they miss the bound, taken where they miss it most.</summary>
    public Requirement Requirement()
    {
        var worst = Cases.MaxBy(outcome => outcome.Effects.Ratio)!;
        var cut = worst.Effects.Separating();
        return new Requirement(Lists.Of(cut.Gains.Length, sensor => IsOf(sensor, worst.Lost) ? 0 : cut.Gains[sensor]), cut.Demand);
    }

    /// <summary>The same as <see cref="RatiosWith"/>, where a sensor that has more than its entry keeps what it has.</summary>
    internal double[] RatiosAfterRises(double[] precisions)
    {
        var ratios = AfterRises(precisions, (effects, rises) => effects.Ratios(rises), Math.Max, effects => effects.Ratio);
        return WithWideRises(ratios, precisions, network => network.Ratio);
    }

    /// <summary>The same as <see cref="ExcessesWith"/>, where a sensor that has more than its entry keeps what it has.</summary>
    internal double[] ExcessesAfterRises(double[] precisions, double level)
    {
        var excesses = AfterRises(
            precisions, (effects, rises) => effects.Excesses(rises, level), (sum, part) => sum + part, each => each.ExcessOver(level));
        return WithWideRises(excesses, precisions, network => network.ExcessOver(level));
    }

    /// <inheritdoc cref="PosedProblem.Running"/>
    internal RunningEffects? Running(double[] highest) => posed.Running(highest);

    private bool IsOf(int sensor, int device) => device >= 0 && posed.DeviceOf(sensor) == device;

    private double[] Checked(IReadOnlyList<double> precisions)
    {
        ArgumentNullException.ThrowIfNull(precisions);
        Require.Size(precisions.Count, posed.SensorCount, "precisions", "values");
        return [.. precisions];
    }

    /// <summary>A rise in precision is a rank-one update, made for all sensors at once.</summary>
    private double[] AfterRises(
        double[] precisions,
        Func<IEffects, double[], double[]> afterRises,
        Func<double, double, double> combine,
        Func<IEffects, double> unchanged)
    {
        double[] rises = [.. precisions];
        foreach (var (k, sensor) in read.Sensors.Index())
        {
            rises[sensor] = precisions[sensor] > read.Precisions[k] ? precisions[sensor] - read.Precisions[k] : 0;
        }

        double[]? results = null;
        foreach (var (lost, effects) in Cases)
        {
            var values = afterRises(effects, lost < 0 ? rises : Lists.Of(rises.Length, sensor => IsOf(sensor, lost) ? 0 : rises[sensor]));
            if (lost < 0 && posed.FallibleDevices > 0)
            {
                // A new device brings a new failure, which leaves the network as it is now.
                var now = unchanged(effects);
                var inUse = read.Sensors.Select(posed.DeviceOf).ToHashSet();
                bool IsNew(int sensor) => rises[sensor] > 0 && !inUse.Contains(posed.DeviceOf(sensor));
                values = Lists.Of(values.Length, sensor => IsNew(sensor) ? combine(values[sensor], now) : values[sensor]);
            }

            results = results is null ? values : [.. results.Zip(values, combine)];
        }

        return results!;
    }

    /// <summary>A rise in several channels at once is no rank-one update, and is evaluated afresh.</summary>
    private double[] WithWideRises(double[] figures, double[] precisions, Func<SensorNetwork, double> afresh)
    {
        foreach (var tied in posed.Layout.WideTies().Where(tied => precisions[tied[0]] > read.PrecisionOf(tied[0])))
        {
            var figure = afresh(With(tied[0], precisions[tied[0]]));
            Array.ForEach(tied, sensor => figures[sensor] = figure);
        }

        return figures;
    }

    /// <summary>A fall in precision is evaluated afresh, since undoing an update would lose its digits to cancellation.</summary>
    private double[] WithFalls(double[] figures, IReadOnlyList<double> precisions, Func<SensorNetwork, double> afresh)
    {
        foreach (var sensor in read.Sensors.Where(sensor => precisions[sensor] < read.PrecisionOf(sensor)))
        {
            figures[sensor] = afresh(With(sensor, precisions[sensor]));
        }

        return figures;
    }

    /// <summary>One scenario after the loss of one device, or of none, which is −1.</summary>
    private sealed record Case(int Lost, IEffects Effects);
}
