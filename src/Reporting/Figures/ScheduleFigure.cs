using ScottPlot;
using ScottPlot.TickGenerators;

namespace Acuity.Reporting;

/// <summary>Devices against time, over the error and its bound. Both share one plot, so that their steps line up.</summary>
internal sealed class ScheduleFigure(ScheduleComparison comparison)
{
    private const int MostRows = 60;

    // The error's part of the figure is this high, and the axes and the legend take about so much of the rest.
    private const int ErrorHeight = 190;
    private const int Margins = 110;

    // This share of the error's part stays free, between it and the rows.
    private const double Gap = 0.12;

    // The error's axis ends at no more than this multiple of the bound that is met. Steps before the bound may be far above that.
    private const double Highest = 3;

    private readonly DesignProblem problem = comparison.Problem;
    private readonly int[] steps = Lists.Indices(comparison.Schedule.Steps);

    public Figure Figure()
    {
        var used = Lists.Where(problem.Layout.DeviceCount, device => steps.Any(step => comparison.PrecisionAt(step, device) > 0));
        var devices = problem.Layout.DeviceCount <= MostRows || used.Length == 0 ? Lists.Indices(problem.Layout.DeviceCount) : used;
        string[] names = [.. devices.Select(problem.DeviceName)];
        string[] numbers = [.. steps.Select(step => Invariant($"{step + 1}"))];
        var map = new HeatMap(names, numbers, (row, step) => comparison.PrecisionAt(step, devices[row])) { Below = ErrorHeight };
        void Draw(Canvas canvas)
        {
            map.Draw(canvas, comparison.Schedule.IsPeriodic ? "Step of the cycle" : "Step", "Posterior over the bound, and devices");
            var rowsPerPoint = (double)devices.Length / (map.Height - ErrorHeight - Margins);
            DrawErrors(canvas, top: 0.5 - devices.Length, height: ErrorHeight * rowsPerPoint);
        }

        var ratios = Caption.Range(comparison.Own.RatioByStep.Skip(comparison.Schedule.From - 1));
        var onwards = Invariant($"From step {comparison.Schedule.From} on");
        return new Figure("schedule", "Each device's readings, over the error that they leave", map.Height, Draw)
        {
            Text = $"The schedule reads {Wording.Count(used.Length, "device")}. {onwards}, the posterior over the bound {ratios}.",
        };
    }

    /// <summary>Draws in a band under the rows, whose top and height are in rows.</summary>
    private void DrawErrors(Canvas canvas, double top, double height)
    {
        var bottom = top - height;
        var all = comparison.Own.RatioByStep.Concat(comparison.Myopic?.RatioByStep ?? []).Append(comparison.Scale);
        var largest = Math.Min(all.Max(), Highest * comparison.Scale);
        double Place(double ratio) => bottom + ((1 - Gap) * height * Math.Min(ratio, largest) / largest);
        IEnumerable<(double, double)> Points(PlanOutcome plan) => steps.Select(step => ((double)step, Place(plan.RatioByStep[step])));
        if (comparison.Myopic is { } myopic)
        {
            canvas.Series("Step by step", Canvas.Orange, Points(myopic), line: 1, marker: 4, MarkerShape.OpenSquare);
        }

        canvas.Series("Posterior", Canvas.Blue, Points(comparison.Own), marker: 4);
        var first = comparison.Schedule.From - 1;
        (double, double)[] bound = [(first - 0.5, Place(comparison.Scale)), (steps.Length - 0.5, Place(comparison.Scale))];
        canvas.Series(comparison.Scale == 1 ? "Bound" : "Scale", Colors.Black, bound, marker: 0, pattern: LinePattern.DenselyDashed);

        var axis = canvas.Plot.Axes.Left;
        var ticks = (NumericManual)axis.TickGenerator;
        ticks.AddMajor(Place(0), "0");
        ticks.AddMajor(Place(comparison.Scale), Wording.Rounded(comparison.Scale, 3));
        if (Place(largest) - Place(comparison.Scale) > Gap * height)
        {
            ticks.AddMajor(Place(largest), $"{(all.Max() > largest ? "≥ " : "")}{Wording.Rounded(largest, 3)}");
        }

        axis.Min = bottom;
        canvas.Plot.Add.HorizontalLine(top, width: 1, Canvas.Grey);
    }
}
