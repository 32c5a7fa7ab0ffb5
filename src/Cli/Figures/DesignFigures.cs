using ScottPlot;

namespace Acuity.Cli;

/// <summary>The figures of one design.</summary>
internal static class DesignFigures
{
    private const int MostRows = 60;

    public static IEnumerable<Figure> All(
        DesignProblem problem, SensorDesign design, PrunedDesign? pruned, Convergence convergence, MapPlaces? stations)
    {
        Figure?[] figures =
        [
            stations is null || !design.MeetsBound ? null : Map(stations, problem.Prior, design),
            design.UsedSensors.Count == 0
                ? null
                : problem.Prior.Steps > 1 ? ByStep(problem.Prior, design) : BySensor(problem.Prior, design),
            design.Status == DesignStatus.Failed ? null : States(problem, design),
            pruned?.History.Count > 1 ? Trade(pruned) : null,
        ];
        return figures.OfType<Figure>().Concat(SeriesFigures.Convergence([(design.Backend, convergence)]));
    }

    private static Figure Map(MapPlaces places, JointPrior prior, SensorDesign design) => places.IsGrid
        ? GridMap.Of(places.Coordinates, [.. Posterior.Variances(prior, design.Precisions).Select(Math.Sqrt)], design.UsedSensors)
        : StationMap.Of(places.Coordinates, prior, design);

    private static int HeightOf(int rows) => Math.Max(200, 120 + (16 * rows));

    private static Figure BySensor(JointPrior prior, SensorDesign design)
    {
        var shown = design.UsedSensors.OrderByDescending(sensor => design.Precisions[sensor]).Take(MostRows).ToArray();
        var title = shown.Length < design.UsedSensors.Count
            ? Invariant($"Precision of the {MostRows} most precise sensors")
            : "Precision of each sensor in use";
        return new("precisions", title, HeightOf(shown.Length), canvas =>
        {
            var scale = Scale.For(shown.Select(sensor => design.Precisions[sensor]));
            var bars = shown.Select((sensor, row) => new Bar
            {
                Position = -row,
                ValueBase = scale.IsLog ? scale.Padded.Low : 0,
                Value = scale.Place(design.Precisions[sensor]),
                FillColor = Canvas.Blue,
                LineWidth = 0,
                Size = 0.7,
            });
            canvas.Plot.Add.Bars(bars.ToList()).Horizontal = true;
            Canvas.Use(scale, canvas.Plot.Axes.Bottom);
            canvas.NameRows([.. shown.Select(prior.SensorName)]);
            canvas.Label("Precision (1 / noise variance)", "Sensor");
        });
    }

    private static Figure ByStep(JointPrior prior, SensorDesign design)
    {
        var count = prior.DeviceCount;
        int[] devices = count <= MostRows
            ? [.. Enumerable.Range(0, count)]
            : [.. design.UsedSensors.Select(sensor => sensor % count).Distinct().Order()];

        // Where each step has names of its own, a row is known by its place.
        var isNamed = devices.All(device => prior.SensorName(device) == prior.SensorName(device + count));
        var map = new HeatMap(
            [.. devices.Select(device => isNamed ? prior.SensorName(device) : Invariant($"{device + 1}"))],
            [.. Enumerable.Range(1, prior.Steps).Select(step => Invariant($"{step}"))],
            (row, step) => design.Precisions[devices[row] + (step * count)]);
        return new("precisions", "Precision by device and step", map.Height, canvas => map.Draw(canvas, "Step", "Device"));
    }

    private static Figure States(DesignProblem problem, SensorDesign design)
    {
        var (prior, bound) = (problem.Prior, problem.Bound);
        var before = Posterior.Variances(prior, new double[prior.SensorCount]);
        var after = Posterior.Variances(
            prior, design.MeetsBound ? design.Precisions : [.. design.Precisions.Select((_, sensor) => problem.MaxPrecision(sensor))]);
        double[] limits =
            [.. before.Select((variance, state) => bound.ScaledValue(state) * (bound.Kind == BoundKind.FractionOfPrior ? variance : 1))];
        var named = prior.StateCount <= MostRows;
        return new("states", "Prior, posterior and bound for each state", named ? HeightOf(prior.StateCount) + 30 : 380, canvas =>
        {
            var scale = Scale.For(
                before.Concat(limits).Concat(after.Where((variance, state) => variance > 1e-6 * limits[state])).Select(Math.Sqrt));
            IEnumerable<(double, double)> Points(IEnumerable<double> variances) =>
                variances.Select(variance => scale.Place(Math.Sqrt(variance)))
                    .Select((place, state) => named ? (place, -state) : (state + 1.0, place));
            var size = named ? 7 : prior.StateCount < 1000 ? 4 : 2;
            canvas.Series("Prior", Canvas.Grey, Points(before), line: 0, size);
            canvas.Series(design.MeetsBound ? "Posterior" : "Best reachable", Canvas.Blue, Points(after), line: 0, size);
            canvas.Series(
                bound.Kind == BoundKind.MeanVariance ? "Mean bound" : "Bound",
                Canvas.Orange,
                Points(limits),
                line: 0,
                2 * size,
                named ? MarkerShape.VerticalBar : MarkerShape.HorizontalBar);
            Canvas.Use(scale, named ? canvas.Plot.Axes.Bottom : canvas.Plot.Axes.Left);
            canvas.Label(named ? "Standard deviation" : "State, by its number", named ? "State" : "Standard deviation");
            if (named)
            {
                canvas.NameRows([.. Enumerable.Range(0, prior.StateCount).Select(prior.StateName)]);
            }
            else
            {
                Canvas.CountAlong(canvas.Plot.Axes.Bottom, 1, prior.StateCount);
            }
        });
    }

    private static Figure Trade(PrunedDesign pruned) => new("pruning", "Count against cost", 340, canvas =>
    {
        // A step that a later one beat on both count and cost is no part of the trade.
        var cheapest = pruned.History.Where((step, k) => pruned.History.Skip(k + 1).All(later => later.Cost > 0.999 * step.Cost)).ToArray();
        var scale = Scale.For(cheapest.Select(step => step.Cost));
        canvas.Series("", Canvas.Blue, cheapest.Select(step => ((double)step.Count, scale.Place(step.Cost))));
        Canvas.Use(scale, canvas.Plot.Axes.Left);
        Canvas.CountAlong(canvas.Plot.Axes.Bottom, pruned.Count, pruned.History[0].Count);
        canvas.Label("Number kept", "Cost");
    });
}
