using ScottPlot;

namespace Acuity.Cli;

/// <summary>The figures of one design.</summary>
internal static class DesignFigures
{
    // Costs within this share of each other count as equal, and a bar takes this share of its row.
    private const double AlmostAll = 0.999;
    private const double BarThickness = 0.7;

    private const int MostRows = 60;

    // A variance below this share of its limit would stretch the axis for nothing.
    private const double Invisible = 1e-6;

    /// <param name="answer">The answer.</param>
    /// <param name="gridCells">The places of the cells, where the readings came from a grid.</param>
    public static IEnumerable<Figure> All(Answer answer, Abstractions.Coordinates? gridCells)
    {
        var problem = answer.Question.Problem;
        var design = answer.Design;
        var pruned = answer.Pruning;
        var prior = problem.Prior;
        var field = prior.Field;
        var isUsed = design.MeetsBound && design.UsedSensors.Count > 0;
        Figure?[] figures =
        [
            .. field is not null && design.MeetsBound ? FieldFigures.Maps(answer, field) : [],
            field is null ? null : FieldFigures.Kernel(field),
            field is null && problem.Sites.Coordinates is { } places && design.MeetsBound ? Map(answer, places, gridCells) : null,
            design.ScaleByCount.Count > 1 ? ByCount(problem, design) : null,
            isUsed && prior.Steps > 1 ? ByStep(prior, design) : null,
            isUsed && prior.Steps == 1 ? BySensor(prior, design) : null,
            design.MeetsBound || design.Infeasibility?.BestRatio < double.PositiveInfinity ? States(answer) : null,
            pruned?.History.Count > 1 ? Trade(pruned) : null,
        ];
        return figures.OfType<Figure>().Concat(SeriesFigures.Convergence([(design.Backend, answer.Decision.Convergence)]));
    }

    /// <summary>The standard deviation that some precisions leave of every state.</summary>
    public static double[] Deviations(DesignProblem problem, IReadOnlyList<double> precisions) =>
        [.. Posterior.TargetVariances(problem with { Targets = null, Bound = Bound.Variance(1) }, precisions).Select(Math.Sqrt)];

    /// <summary>The sensors in use, by what a map's legend calls them.</summary>
    public static ILookup<string, int> Sensors(Answer answer, Canvas canvas)
    {
        var order = answer.Question.Order(answer.Design);
        string Legend(int sensor) => order?.LineAt(sensor)?.Instrument switch
        {
            { } bought => Invariant($"{canvas.Short(bought.Name)}, {bought.Price:G6} each"),
            _ => answer.Question.Problem.IsInstalledAt(sensor) ? GridMap.Installed : "Chosen",
        };
        return answer.Design.UsedSensors.ToLookup(Legend);
    }

    private static Figure Map(Answer answer, Abstractions.Coordinates places, Abstractions.Coordinates? gridCells)
    {
        var problem = answer.Question.Problem;
        var design = answer.Design;
        var order = answer.Question.Order(design);
        if (places != gridCells)
        {
            return StationMap.Of(places, problem.Prior, design, order);
        }

        var map = new GridMap(places);
        var deviations = Deviations(problem, design.Precisions);
        var total = order is null ? "" : $", for {order.Total} in all";
        var title = $"Chosen cells{total}, over the error that remains";
        return new Figure("map", title, map.Height, canvas => map.Draw(canvas, deviations, deviations.Max(), Sensors(answer, canvas)));
    }

    private static Figure ByCount(DesignProblem problem, SensorDesign design) => new("count", "Error against count", 340, canvas =>
    {
        var bound = problem.Bound;
        var isOneNumber = bound is { Kind: BoundKind.MeanVariance or BoundKind.Variance, Values.Count: 1 };
        double[] errors = [.. design.ScaleByCount.Select(multiple => Math.Sqrt(multiple * (isOneNumber ? bound.ScaledValue(0) : 1)))];
        var scale = Scale.For(errors);
        canvas.Series("", Canvas.Blue, errors.Select((error, k) => (k + 1.0, scale.Place(error))));
        Canvas.Use(scale, canvas.Plot.Axes.Left);
        Canvas.CountAlong(canvas.Plot.Axes.Bottom, 1, errors.Length);
        var quantity = bound.Kind == BoundKind.MeanVariance ? "RMS error" : "Worst standard deviation";
        canvas.Label("Number of new sites", isOneNumber ? quantity : "Root of the multiple of the bound");
    });

    public static int HeightOf(int rows) => Math.Max(200, 120 + (16 * rows));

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
                Size = BarThickness,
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
            : [.. design.UsedSensors.Select(prior.DeviceOf).Distinct().Order()];

        // Where each step has names of its own, a row is known by its place.
        var isNamed = devices.All(device => prior.SensorName(device) == prior.SensorName(device + count));
        var map = new HeatMap(
            [.. devices.Select(device => isNamed ? prior.SensorName(device) : Invariant($"{device + 1}"))],
            [.. Enumerable.Range(1, prior.Steps).Select(step => Invariant($"{step}"))],
            (row, step) => design.Precisions[devices[row] + (step * count)]);
        return new("precisions", "Precision by device and step", map.Height, canvas => map.Draw(canvas, "Step", "Device"));
    }

    private static Figure States(Answer answer)
    {
        var design = answer.Design;
        var problem = answer.Question.Problem.NeedsTwinRuns ? answer.Decision.CheckedOn! : answer.Question.Problem;
        var bound = problem.Bound;
        var count = problem.TargetCount;
        var before = problem.NeedsTwinRuns || problem.Prior.Field?.HasUnknownMean == true
            ? [.. Enumerable.Repeat(double.PositiveInfinity, count)]
            : Posterior.TargetVariances(problem, new double[problem.Prior.SensorCount]);
        var best = Enumerable.Range(0, problem.Prior.SensorCount).Select(problem.BestPrecision);
        var after = Posterior.TargetVariances(problem, design.MeetsBound ? design.Precisions : [.. best]);
        double Limit(double variance, int target) =>
            bound.ScaledValue(target) * (design.Scale ?? 1) * (bound.Kind == BoundKind.FractionOfPrior ? variance : 1);
        double[] limits = [.. before.Select(Limit)];
        var named = count <= MostRows;
        return new("states", "Prior, posterior and bound for each target", named ? HeightOf(count) + 30 : 380, canvas =>
        {
            var scale = Scale.For(
                before.Concat(limits).Where(double.IsFinite)
                    .Concat(after.Where((variance, target) => variance > Invisible * Math.Min(limits[target], before[target])))
                    .Select(Math.Sqrt));
            IEnumerable<(double, double)> Points(IEnumerable<double> variances) =>
                variances.Select(variance => scale.Place(Math.Sqrt(variance)))
                    .Select((place, state) => named ? (X: place, Y: -state) : (X: state + 1.0, Y: place))
                .Where(point => double.IsFinite(point.X + point.Y));
            var size = named ? 7 : count < 1000 ? 4 : 2;
            canvas.Series(problem.IsStanding ? "With no sensor" : "Prior", Canvas.Grey, Points(before), line: 0, size);
            canvas.Series(design.MeetsBound ? "Posterior" : "Best reachable", Canvas.Blue, Points(after), line: 0, size);
            canvas.Series(
                bound.Kind == BoundKind.MeanVariance ? "Mean bound" : "Bound",
                Canvas.Orange,
                Points(limits),
                line: 0,
                2 * size,
                named ? MarkerShape.VerticalBar : MarkerShape.HorizontalBar);
            Canvas.Use(scale, named ? canvas.Plot.Axes.Bottom : canvas.Plot.Axes.Left);
            canvas.Label(named ? "Standard deviation" : "Target, by its number", named ? "Target" : "Standard deviation");
            if (named)
            {
                canvas.NameRows([.. Enumerable.Range(0, count).Select(problem.TargetName)]);
            }
            else
            {
                Canvas.CountAlong(canvas.Plot.Axes.Bottom, 1, count);
            }
        });
    }

    private static Figure Trade(PrunedDesign pruned) => new("pruning", "Count against cost", 340, canvas =>
    {
        // A step that a later one beat on both count and cost is no part of the trade.
        var cheapest = pruned.History.Where((step, k) => pruned.History.Skip(k + 1).All(later => later.Cost > AlmostAll * step.Cost))
            .ToArray();
        var scale = Scale.For(cheapest.Select(step => step.Cost));
        canvas.Series("", Canvas.Blue, cheapest.Select(step => ((double)step.Count, scale.Place(step.Cost))));
        Canvas.Use(scale, canvas.Plot.Axes.Left);
        Canvas.CountAlong(canvas.Plot.Axes.Bottom, pruned.History.Min(step => step.Count), pruned.History.Max(step => step.Count));
        canvas.Label("Number kept", "Cost");
    });
}
