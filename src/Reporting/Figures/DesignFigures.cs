using ScottPlot;

namespace Acuity.Reporting;

/// <summary>The figures of how one design came about, which an engineer wants and a buyer does not.</summary>
internal static class DesignFigures
{
    // Costs within this share of each other count as equal.
    private const double AlmostAll = 0.999;

    private const int MostRows = 60;
    private const int CurvePoints = 100;

    public static IEnumerable<Figure> Details(Answer answer)
    {
        var problem = answer.Question.Problem;
        var design = answer.Design;
        var pruned = answer.Pruning;
        var prior = problem.Prior;
        var hasPrecisions = design.MeetsBound && design.UsedSensors.Count > 0 && problem is { Instruments.Count: 0, Count: null };
        Figure?[] figures =
        [
            prior.Source.Places is not null && design.MeetsBound ? new ErrorFigures(answer.Question, null).Before(design) : null,
            prior.Source.Variogram() is { } observed ? Kernel(prior.Source.KernelUse!, observed) : null,
            design.ScaleByCount.Count > 1 ? ByCount(problem, design) : null,
            hasPrecisions && prior.Steps > 1 && prior.Source.Schedule is null ? ByStep(problem, design) : null,
            hasPrecisions && prior.Steps == 1 ? BySensor(problem, design) : null,
            design.MeetsBound || design.Infeasibility?.BestRatio < double.PositiveInfinity ? States(answer) : null,
            pruned?.History.Count > 1 ? Trade(pruned) : null,
        ];
        return figures.OfType<Figure>().Concat(SeriesFigures.Convergence([(design.Backend, answer.Decision.Convergence)]));
    }

    /// <summary>The kernel's semivariance, over what the stations show.</summary>
    private static Figure Kernel(KernelUse field, (double Distance, double Semivariance)[] observed)
    {
        var modelled = FieldPlots.Variogram(field.Kernel, observed.LastOrDefault().Distance, CurvePoints);
        void Draw(Canvas canvas)
        {
            canvas.Series("Kernel", Canvas.Blue, modelled, line: 2);
            canvas.Series("Pairs of stations", Canvas.Orange, observed, line: 0, 8, MarkerShape.OpenCircle);
            Canvas.Use(new Scale(false, 0, modelled[^1].Distance), canvas.Plot.Axes.Bottom);
            Canvas.Use(new Scale(false, 0, modelled.Concat(observed).Max(point => point.Semivariance)), canvas.Plot.Axes.Left);
            var stretched = field.Kernel.Stretch == 1 ? "" : ", stretched from north to south";
            canvas.Label($"Distance{(field.Places.IsGeographic ? " in km" : "")}{stretched}", "Semivariance");
        }

        var title = observed.Length == 0 ? "The given kernel" : $"The {(field.IsFitted ? "fitted" : "given")} kernel, over the stations";
        var rise = Caption.Course(modelled.Select(point => point.Semivariance));
        var text = $"By the kernel, half the mean squared difference of two places {rise}, as they move apart.";
        return new Figure("kernel", title, 340, Draw) { Text = text };
    }

    private static Figure ByCount(DesignProblem problem, SensorDesign design)
    {
        var accuracy = new Accuracy(problem);
        double[] errors = [.. design.ScaleByCount.Select(accuracy.Error)];
        void Draw(Canvas canvas)
        {
            var scale = Scale.For(errors);
            canvas.Series("", Canvas.Blue, errors.Select((error, k) => (k + 1.0, scale.Place(error))));
            Canvas.Use(scale, canvas.Plot.Axes.Left);
            Canvas.CountAlong(canvas.Plot.Axes.Bottom, 1, errors.Length);
            canvas.Label("Number of new sites", accuracy.Heading);
        }

        var course = Invariant($"From 1 new site to {errors.Length}, the error {Caption.Course(errors)}.");
        return new Figure("count", "Error against count", 340, Draw) { Text = $"{course} All but the last are by greedy choice." };
    }

    private static Figure BySensor(DesignProblem problem, SensorDesign design)
    {
        var used = problem.InUse(design.Precisions);
        var shown = used.OrderByDescending(sensor => design.Precisions[sensor]).Take(MostRows).ToArray();
        var title = shown.Length < used.Length
            ? Invariant($"Precision of the {MostRows} most precise sensors")
            : "Precision of each sensor in use";
        void Draw(Canvas canvas)
        {
            var precisions = design.Precisions.Pick(shown);
            canvas.HorizontalBars(Scale.For(precisions), precisions);
            canvas.NameRows([.. shown.Select(problem.NameOf)]);
            canvas.Label("Precision (1 / noise variance)", "Sensor");
        }

        return new Figure("precisions", title, Canvas.HeightOf(shown.Length), Draw) { Text = OfThePrecisions(problem, design) };
    }

    private static string OfThePrecisions(DesignProblem problem, SensorDesign design)
    {
        var highest = design.UsedSensors.MaxBy(sensor => design.Precisions[sensor]);
        var range = Caption.Range(design.Precisions.Pick(design.UsedSensors));
        return $"The precision in use {range}. {problem.LabelOf(highest)} has the highest.";
    }

    private static Figure ByStep(DesignProblem problem, SensorDesign design)
    {
        var layout = problem.Layout;
        int[] devices = layout.DeviceCount <= MostRows
            ? [.. Enumerable.Range(0, layout.DeviceCount)]
            : [.. design.UsedSensors.Select(layout.DeviceOf).Distinct().Order()];
        int SensorOf(int device, int step) => layout.Ties.FirstOf(device + (step * layout.DeviceCount));

        // Where each step has names of its own, a row is known by its place.
        var isNamed = devices.All(device => problem.DeviceName(device) == problem.NameOf(SensorOf(device, 1)));
        var map = new HeatMap(
            [.. devices.Select(device => isNamed ? problem.DeviceName(device) : Invariant($"{device + 1}"))],
            [.. Enumerable.Range(1, layout.Steps).Select(step => Invariant($"{step}"))],
            (row, step) => design.Precisions[SensorOf(devices[row], step)]);
        return new("precisions", "Precision by device and step", map.Height, canvas => map.Draw(canvas, "Step", "Device"))
        {
            Text = OfThePrecisions(problem, design),
        };
    }

    private static Figure States(Answer answer)
    {
        var design = answer.Design;
        var problem = answer.Decision.AsChecked(answer.Question.Problem);
        var bound = problem.Bound;
        var count = problem.TargetCount;
        var before = !ErrorModel.Of(problem).Has(Ability.ExactError) || problem.Prior.Hints.HasVagueLevel
            ? [.. Enumerable.Repeat(double.PositiveInfinity, count)]
            : Posterior.TargetVariances(problem, new double[problem.Prior.SensorCount]);
        var best = Enumerable.Range(0, problem.Prior.SensorCount).Select(problem.BestPrecision);
        var after = Posterior.TargetVariances(problem, design.MeetsBound ? design.Precisions : [.. best]);
        double Limit(double variance, int target) =>
            bound.ScaledValue(target) * (design.Scale ?? 1) * (bound.Kind == BoundKind.FractionOfPrior ? variance : 1);
        double[] limits = [.. before.Select(Limit)];
        var named = count <= MostRows;
        void Draw(Canvas canvas)
        {
            bool IsVisible(double variance, int target) => Math.Sqrt(variance / Math.Min(limits[target], before[target])) > Scale.Invisible;
            var scale = Scale.For(before.Concat(limits).Where(double.IsFinite).Concat(after.Where(IsVisible)).Select(Math.Sqrt));
            IEnumerable<(double, double)> Points(IEnumerable<double> variances) =>
                variances.Select(variance => scale.Place(Math.Sqrt(variance)))
                    .Select((place, state) => named ? (X: place, Y: -state) : (X: state + 1.0, Y: place))
                .Where(point => double.IsFinite(point.X + point.Y));
            var size = named ? 7 : count < 1000 ? 4 : 2;
            canvas.Series(ErrorModel.Of(problem).Terms.Unaided, Canvas.Grey, Points(before), line: 0, size, MarkerShape.OpenCircle);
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
        }

        var unaided = before.Any(double.IsFinite) ? $" With no sensor it {Caption.Range(before.Select(Math.Sqrt))}." : "";
        var sensors = design.MeetsBound ? "these sensors" : "every sensor at its best";
        return new Figure("states", "Prior, posterior and bound for each target", named ? Canvas.HeightOf(count) + 30 : 380, Draw)
        {
            Text = $"With {sensors}, a target's standard deviation {Caption.Range(after.Select(Math.Sqrt))}.{unaided}",
        };
    }

    private static Figure Trade(PrunedDesign pruned)
    {
        // A step that a later one beat on both count and cost is no part of the trade.
        var history = pruned.History;
        var cheapest = history.Where((step, k) => history.Skip(k + 1).All(later => later.Cost > AlmostAll * step.Cost)).ToArray();
        void Draw(Canvas canvas)
        {
            var scale = Scale.For(cheapest.Select(step => step.Cost));
            canvas.Series("", Canvas.Blue, cheapest.Select(step => ((double)step.Count, scale.Place(step.Cost))));
            Canvas.Use(scale, canvas.Plot.Axes.Left);
            Canvas.CountAlong(canvas.Plot.Axes.Bottom, history.Min(step => step.Count), history.Max(step => step.Count));
            canvas.Label("Number kept", "Cost");
        }

        var course = Caption.Course(history.Select(step => step.Cost));
        var text = Invariant($"From {history[0].Count} kept to {history[^1].Count}, the cost {course}.");
        return new Figure("pruning", "Count against cost", 340, Draw) { Text = text };
    }
}
