using ScottPlot;

namespace Acuity.Reporting;

/// <summary>The figures of many designs: over bounds, over cycles and over iterations.</summary>
internal static class SeriesFigures
{
    public static IEnumerable<Figure> Sweep(DesignProblem problem, double[] scales, List<SensorDesign> designs)
    {
        const int MostRows = 60;
        int[] sensors = problem.Layout.Ties.Count <= MostRows
            ? problem.Layout.Firsts()
            : [.. designs.SelectMany(design => problem.InUse(design.Precisions)).Distinct().Order()];
        var met = scales.Zip(designs).Where(point => point.Second.MeetsBound).ToArray();
        if (met.Length == 0 || sensors.Length == 0)
        {
            yield break;
        }

        var map = new HeatMap(
            [.. sensors.Select(problem.LabelOf)],
            [.. scales.Select(scale => Invariant($"{scale:G4}"))],
            (row, point) => designs[point].MeetsBound ? designs[point].Precisions[sensors[row]] : null);
        void DrawPrecisions(Canvas canvas) => map.Draw(canvas, "Scale of the bound", problem.Prior.Steps > 1 ? "Sensor@step" : "Sensor");
        void DrawCosts(Canvas canvas)
        {
            var scale = Scale.For(met.Select(point => point.Second.Cost));
            canvas.Series("", Canvas.Blue, met.Select(point => (point.First, scale.Place(point.Second.Cost))));
            canvas.Plot.Axes.AutoScaleX();
            Canvas.Use(scale, canvas.Plot.Axes.Left);
            canvas.Label("Scale of the bound", "Cost");
        }

        var along = $"As the scale {Caption.Course(met.Select(point => point.First))}";
        var counts = Caption.Course(met.Select(point => (double)problem.InUse(point.Second.Precisions).Length));
        yield return new("heatmap", "Precision by sensor and bound", map.Height, DrawPrecisions)
        {
            Text = $"{along}, the number of sensors in use {counts}. A darker cell is a higher precision.",
        };
        yield return new("cost", "Cost against the bound", 320, DrawCosts)
        {
            Text = $"{along}, the cost {Caption.Course(met.Select(point => point.Second.Cost))}.",
        };
    }

    public static IEnumerable<Figure> Run(List<CycleReport> cycles)
    {
        yield return OverCycles(
            "ratio",
            "The posterior against the bound",
            "Posterior over the bound",
            cycles,
            ("Posterior", cycle => RunText.OverTheGivenBound(cycle)),
            ("Bound", _ => 1));
        yield return OverCycles(
            "error",
            "Promised and true error",
            "Root mean square",
            cycles,
            ("Promised", cycle => cycle.Spread),
            ("True", cycle => cycle.Error));
        yield return OverCycles(
            "cost",
            "Cost of each window",
            "Cost",
            cycles,
            ("Designed", cycle => cycle.Cost),
            ("Equal precision", cycle => cycle.EqualPrecisionCost));
    }

    public static IEnumerable<Figure> Convergence(IReadOnlyList<(string Backend, Convergence Trace)> traces) =>
        traces.Where(run => run.Trace.Points.Count > 1).Select(run => OverIterations(run.Backend, run.Trace));

    private static Figure OverIterations(string backend, Convergence trace)
    {
        void Draw(Canvas canvas)
        {
            var scale = Scale.For(trace.Points.Select(point => point.Error), widestLinear: 1);
            canvas.Series("", Canvas.Blue, trace.Points.Select(point => (point.Iteration, scale.Place(point.Error))), marker: 5);
            Canvas.Use(scale, canvas.Plot.Axes.Left);
            Canvas.CountAlong(canvas.Plot.Axes.Bottom, 0, trace.Points[^1].Iteration);
            canvas.Label("Iteration, over all solves", "Largest residual or gap");
        }

        var course = Caption.Course(trace.Points.Select(point => point.Error));
        var slug = string.Join('-', backend.Replace("'", "", StringComparison.Ordinal).Split(' '));
        return new Figure($"convergence-{slug}", $"Convergence of {backend}", 320, Draw)
        {
            Text = $"In {Wording.Count((long)trace.Points[^1].Iteration, "iteration")}, the largest residual or gap {course}.",
        };
    }

    private static Figure OverCycles(
        string name,
        string title,
        string quantity,
        List<CycleReport> cycles,
        params (string Legend, Func<CycleReport, double?> Value)[] series)
    {
        void Draw(Canvas canvas)
        {
            var scale = Scale.For(series.SelectMany(line => cycles.Select(line.Value)).OfType<double>());
            IEnumerable<(double, double)> Points(IEnumerable<CycleReport> some, Func<CycleReport, double?> value) =>
                some.Where(cycle => value(cycle) is not null).Select(cycle => ((double)cycle.Cycle, scale.Place(value(cycle)!.Value)));
            var second = Points(cycles, series[1].Value);
            canvas.Series(series[1].Legend, Canvas.Orange, second, shape: MarkerShape.OpenSquare, pattern: LinePattern.DenselyDashed);
            canvas.Series(series[0].Legend, Canvas.Blue, Points(cycles, series[0].Value));
            var missed = cycles.Where(cycle => !cycle.MeetsBound || RunText.OverTheGivenBound(cycle) > 1);
            canvas.Series("Missed", Colors.Black, Points(missed, series[0].Value), line: 0, 7, MarkerShape.Eks);
            Canvas.Use(scale, canvas.Plot.Axes.Left);
            Canvas.CountAlong(canvas.Plot.Axes.Bottom, 1, cycles.Count);
            canvas.Label("Cycle", quantity);
        }

        var ranges = series.Select(line => $"'{line.Legend}' {Caption.Range(cycles.Select(line.Value).OfType<double>())}");
        var text = $"Over {Wording.Count(cycles.Count, "window")}, {string.Join(", and ", ranges)}.";
        return new Figure(name, title, 360, Draw) { Text = text };
    }
}
