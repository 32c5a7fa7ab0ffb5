using ScottPlot;
using ScottPlot.TickGenerators;

namespace Acuity.Reporting;

/// <summary>A plot in the report's style.</summary>
internal sealed class Canvas : IDisposable
{
    // The share of an axis that is left free at each end.
    private const double MarginShare = 0.02;

    // The palette of Okabe and Ito, which colour-blind readers can tell apart.
    public static readonly Color Blue = Color.FromHex("#0072B2");
    public static readonly Color Sky = Color.FromHex("#56B4E9");
    public static readonly Color Orange = Color.FromHex("#D55E00");
    public static readonly Color Grey = Color.FromHex("#8A94A0");

    /// <summary>The share of its row that a bar takes.</summary>
    public const double BarThickness = 0.7;

    private const int PixelsPerPoint = 2;

    private static readonly string[] SansFonts = ["Segoe UI", "Helvetica Neue", "Arial", "Noto Sans", "Liberation Sans", "DejaVu Sans"];

    static Canvas() => Fonts.Default = SansFonts.Intersect(SkiaSharp.SKFontManager.Default.FontFamilies).FirstOrDefault(Fonts.Default);

    public Canvas(int width, int height)
    {
        Width = width;
        Height = height;
        Plot.ScaleFactor = PixelsPerPoint;
        Plot.Grid.MajorLineColor = Color.FromHex("#E8EBEF");
        Plot.Axes.Right.MinimumSize = 20;
        ((ScottPlot.AxisPanels.YAxisBase)Plot.Axes.Left).PaddingBetweenTickAndAxisLabels = new PixelPadding(10);
    }

    public static bool HasFont => IncludeAFont(SkiaSharp.SKFontManager.Default.FontFamilies);

    public Plot Plot { get; } = new();

    public int Width { get; }

    public int Height { get; }

    public bool IsNarrow => Width < 600;

    /// <summary>Where no font is installed, the drawing library still lists one family, which has no name and draws nothing.</summary>
    public static bool IncludeAFont(IEnumerable<string> families) => families.Any(family => family.Length > 0);

    /// <summary>The height of a figure that names so many rows.</summary>
    public static int HeightOf(int rows) => Math.Max(200, 120 + (16 * rows));

    public void Dispose() => Plot.Dispose();

    public byte[] ToPng()
    {
        if (Plot.Legend.GetItems() is { Length: > 0 } items)
        {
            Plot.Legend.FontName = FontFor(items.Select(item => item.LabelText));
            Plot.ShowLegend(Edge.Top).Padding = new PixelPadding(4);
            Plot.Legend.Orientation = Orientation.Horizontal;
            Plot.Legend.OutlineWidth = 0;
            Plot.Legend.ShadowColor = Colors.Transparent;
        }

        return Plot.GetImageBytes(Width * PixelsPerPoint, Height * PixelsPerPoint, ImageFormat.Png);
    }

    public void Label(string horizontal, string vertical)
    {
        foreach (var (axis, text) in new (IAxis, string)[] { (Plot.Axes.Bottom, horizontal), (Plot.Axes.Left, vertical) })
        {
            axis.Label.Text = Wording.Printable(text);
            axis.Label.FontSize = 13;
            axis.Label.Bold = false;
        }
    }

    public void LabelMap(bool isGeographic) =>
        Label(isGeographic ? "Longitude (degrees east)" : "x", isGeographic ? "Latitude (degrees north)" : "y");

    /// <summary>How much shorter a degree of longitude is than one of latitude. A map keeps an extent even at a pole.</summary>
    public static double Shortening(double latitude)
    {
        const double Least = 0.05;
        return Math.Max(Least, Math.Cos(double.DegreesToRadians(latitude)));
    }

    public static void Use(Scale scale, IAxis axis)
    {
        axis.TickGenerator = scale.Ticks();
        axis.Min = scale.Padded.Low;
        axis.Max = scale.Padded.High;
    }

    public static void CountAlong(IAxis axis, double first, double last)
    {
        var margin = Math.Max(0.5, MarginShare * (last - first));
        axis.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true, LabelFormatter = Scale.Format };
        axis.Min = first - margin;
        axis.Max = last + margin;
    }

    /// <summary>Names rows from the top down, at 0, −1, −2 and so on. Where they would overlap, only some are named.</summary>
    /// <remarks>Of the height, <paramref name="reserved"/> pixels are not for the rows.</remarks>
    public void NameRows(IReadOnlyList<string> names, int reserved = 0)
    {
        var ticks = new NumericManual();
        var stride = (int)Math.Ceiling(names.Count * 13.0 / (Height - reserved - 90));
        for (var row = 0; row < names.Count; row += stride)
        {
            ticks.AddMajor(-row, Short(names[row]));
        }

        Plot.Axes.Left.TickGenerator = ticks;
        Plot.Axes.Left.Min = 0.5 - names.Count;
        Plot.Axes.Left.Max = 0.5;
        Plot.Axes.Left.TickLabelStyle.FontName = FontFor(names);
    }

    /// <summary>A font that can draw the users' names, whatever their script.</summary>
    public static string FontFor(IEnumerable<string> names)
    {
        // The plotting library looks characters up one UTF-16 unit at a time, and throws on half an emoji.
        var text = string.Concat(string.Concat(names).Where(character => !char.IsSurrogate(character)));
        return System.Text.Ascii.IsValid(text) ? Fonts.Default : Fonts.Detect(text);
    }

    /// <summary>Cuts a long name in the middle, since names often differ only at one end. No character is cut in two.</summary>
    public string Short(string name)
    {
        var half = IsNarrow ? 8 : 16;
        var text = new StringInfo(Wording.Printable(name));
        var length = text.LengthInTextElements;
        return length <= (2 * half) + 1
            ? text.String
            : $"{text.SubstringByTextElements(0, half)}…{text.SubstringByTextElements(length - half)}";
    }

    /// <summary>One bar for each value, from the top down, as <see cref="NameRows"/> names them.</summary>
    public void HorizontalBars(Scale scale, IEnumerable<double> values)
    {
        Bar BarOf(double value, int row) => new()
        {
            Position = -row,
            ValueBase = scale.IsLog ? scale.Padded.Low : 0,
            Value = scale.Place(value),
            FillColor = Sky,
            LineWidth = 0,
            Size = BarThickness,
        };
        Plot.Add.Bars(values.Select(BarOf).ToList()).Horizontal = true;
        Use(scale, Plot.Axes.Bottom);
    }

    public ScottPlot.Panels.ColorBar ColourBar(IHasColorAxis colours, string label)
    {
        var bar = Plot.Add.ColorBar(colours);
        bar.Label = Wording.Printable(label);
        bar.Width = 14;
        bar.LabelStyle.FontSize = 13;
        bar.LabelStyle.Bold = false;
        bar.LabelStyle.OffsetY = -4;
        Plot.Axes.Right.MinimumSize = 0;
        return bar;
    }

    /// <summary>A dashed line across the plot, as for a bound.</summary>
    public void Level(string legend, double height) =>
        Plot.Add.HorizontalLine(height, width: 2, Colors.Black, LinePattern.DenselyDashed).LegendText = legend;

    public void Series(
        string legend,
        Color colour,
        IEnumerable<(double X, double Y)> points,
        float line = 1.5f,
        float marker = 6,
        MarkerShape shape = MarkerShape.FilledCircle,
        LinePattern? pattern = null)
    {
        ScottPlot.Coordinates[] all = [.. points.Select(point => new ScottPlot.Coordinates(point.X, point.Y))];
        if (all.Length > 0)
        {
            var series = Plot.Add.Scatter(all, colour);
            series.LegendText = legend;
            series.LineWidth = line;
            series.LinePattern = pattern ?? LinePattern.Solid;
            series.MarkerShape = shape;
            series.MarkerSize = line > 0 && all.Length > 60 ? 0 : marker;
            series.MarkerLineWidth = IsFilled(shape) ? 0 : 1.5f;
        }
    }

    private static bool IsFilled(MarkerShape shape) => shape is MarkerShape.FilledCircle or MarkerShape.FilledDiamond
        or MarkerShape.FilledSquare or MarkerShape.FilledTriangleUp or MarkerShape.FilledTriangleDown;
}
