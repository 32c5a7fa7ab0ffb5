using ScottPlot;
using ScottPlot.TickGenerators;

namespace Acuity.Reporting;

/// <summary>The figures that weigh an answer: against other prices, and through time.</summary>
internal static class AnalysisFigures
{
    // An axis that does not start at 0 has this share of its range free at each end, and shows at least this share of its values.
    private const double Room = 0.16;
    private const double LeastRange = 0.01;

    // A bar takes this share of its period, and a letter on the axis about so many pixels.
    private const double BarWidth = 0.8;
    private const int PixelsPerLetter = 9;

    public static Figure Curve(DesignProblem problem, Alternatives alternatives, AlternativesText words)
    {
        var accuracy = new Accuracy(problem);
        (double X, double Y) Point(Alternative each) => (each.Price, accuracy.Error(each.Scale));
        void Draw(Canvas canvas)
        {
            double[] bound = problem.SeeksAccuracy ? [] : [accuracy.Error(1)];
            Array.ForEach(bound, limit => canvas.Level("Bound", limit));
            canvas.Series("", Canvas.Blue, alternatives.Unbeaten.Select(Point), marker: 7);
            canvas.Series("The answer", Colors.Black, [Point(alternatives.Answer)], line: 0, marker: 16, MarkerShape.OpenDiamond);
            foreach (var (index, each) in alternatives.All.Index())
            {
                var label = canvas.Plot.Add.Text(Invariant($"{index + 1}"), Point(each).X, Point(each).Y);
                label.LabelAlignment = Alignment.LowerLeft;
                label.OffsetX = 6;
                label.OffsetY = -3;
                label.LabelFontSize = 13;
                label.LabelFontColor = Colors.Black;
                label.LabelBackgroundColor = Colors.White;
            }

            var points = alternatives.All.Select(Point).ToList();
            Fit(canvas.Plot.Axes.Bottom, [.. points.Select(point => point.X)]);
            Fit(canvas.Plot.Axes.Left, [.. points.Select(point => point.Y), .. bound]);
            canvas.Label(words.PriceHeading, accuracy.Heading);
        }

        return new Figure("alternatives", "Price against accuracy", 380, Draw)
        {
            Text = words.Range(),
            NarrowHeight = 300,
            IsInAColumn = true,
        };
    }

    public static Figure Periods(DesignProblem problem, ErrorThroughTime time, ReportText text)
    {
        var accuracy = new Accuracy(problem);
        var periods = time.Periods;
        double[] errors = [.. periods.Select(period => accuracy.Error(period.Scale))];
        var promised = accuracy.Error(text.Periods.PromisedScale);
        void Draw(Canvas canvas)
        {
            var flagged = Lists.Where(periods.Count, k => periods[k].StandsOut);
            Bars(canvas, errors, (text.Periods.Promise, promised), ("Beyond chance", flagged), highest: errors.Max());
            NameStarts(canvas, [.. periods.Select(period => canvas.Short(text.Periods.Start(period)))]);
            canvas.Label("Start of the period", accuracy.Heading);
        }

        return new Figure("periods", "The held-out error in each period", 300, Draw) { Text = text.OfThePeriods() };
    }

    public static Figure Record(DesignProblem problem, RecordText record, PeriodText periods)
    {
        var accuracy = new Accuracy(problem);
        var tests = record.Tests;
        double[] errors = [.. tests.Select(test => accuracy.Error(record.ScaleOf(test.Ratio)))];
        double[] allowances = [.. tests.Select(test => accuracy.Error(record.ScaleOf(test.Allowance)))];
        void Draw(Canvas canvas)
        {
            var missed = Lists.Where(tests.Count, k => !tests[k].Held);
            var level = (periods.Promise, accuracy.Error(periods.PromisedScale));
            Bars(canvas, errors, level, ("Missed", missed), highest: Math.Max(errors.Max(), allowances.Max()));
            var marks = allowances.Select((allowance, k) => (k + 0.5, allowance));
            canvas.Series("Allowed then", Canvas.Blue, marks, line: 0, marker: 9, MarkerShape.FilledDiamond);
            NameStarts(canvas, [.. tests.Select(test => canvas.Short(TimeText.Format(test.From)))]);
            canvas.Label("Start of the test", accuracy.Heading);
        }

        return new Figure("record", "The error after each earlier design", 300, Draw) { Text = record.Summary() };
    }

    /// <summary>A bar for each error, a named level across them, and a flag over some.</summary>
    private static void Bars(
        Canvas canvas, double[] errors, (string Name, double Height) level, (string Name, int[] Bars) flagged, double highest)
    {
        var scale = new Scale(false, 0, Math.Max(highest, level.Height) * (1 + Room));
        Bar BarOf(int k) => new() { Position = k + 0.5, Value = errors[k], FillColor = Canvas.Sky, LineWidth = 0, Size = BarWidth };
        canvas.Plot.Add.Bars(Lists.Of(errors.Length, BarOf));
        canvas.Level(char.ToUpperInvariant(level.Name[0]) + level.Name[1..], level.Height);
        var flags = flagged.Bars.Select(k => (k + 0.5, errors[k] + (Room * scale.High / 2)));
        canvas.Series(flagged.Name, Colors.Black, flags, line: 0, marker: 9, MarkerShape.FilledTriangleDown);
        Canvas.Use(scale, canvas.Plot.Axes.Left);
    }

    private static void Fit(IAxis axis, double[] values)
    {
        var range = Math.Max(values.Max() - values.Min(), LeastRange * values.Max());
        var room = Room * (range > 0 ? range : 1);
        var areWhole = values.All(double.IsInteger);
        axis.TickGenerator = new NumericAutomatic { LabelFormatter = Scale.Format, MinimumTickSpacing = 30, IntegerTicksOnly = areWhole };
        axis.Min = values.Min() - room;
        axis.Max = values.Max() + room;
    }

    /// <summary>Where the names would overlap, only some periods have one.</summary>
    private static void NameStarts(Canvas canvas, string[] names)
    {
        const int Margins = 90;
        var ticks = new NumericManual();
        double pixelsOfAName = PixelsPerLetter * (names.Max(name => name.Length) + 1);
        var stride = (int)Math.Ceiling(names.Length * pixelsOfAName / (canvas.Width - Margins));
        for (var period = 0; period + (stride / 2.0) <= names.Length || period == 0; period += stride)
        {
            ticks.AddMajor(period, names[period]);
        }

        var axis = canvas.Plot.Axes.Bottom;
        axis.TickGenerator = ticks;
        axis.TickLabelStyle.FontName = Canvas.FontFor(names);
        axis.Min = 0;
        axis.Max = names.Length;
    }
}
