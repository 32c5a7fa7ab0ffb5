using ScottPlot;
using Coordinates = Acuity.Abstractions.Coordinates;

namespace Acuity.Reporting;

/// <summary>Shows a design's sensors and errors: on a map of stations or of a grid's cells, or as bars if no place is known.</summary>
internal sealed class ErrorFigures(Question question, Coordinates? gridCells)
{
    // More stations than this would hide each other as dots, and are painted as squares.
    private const int MostDots = 400;

    private const int MostBars = 30;

    private readonly DesignProblem problem = question.Problem;
    private readonly Accuracy accuracy = new(question.Problem);

    private bool HasGridCells => gridCells is not null && problem.Places == gridCells;

    private Coordinates? Places => field ??= problem.Places is null ? null : Unbroken(problem.Places);

    private GridMap Squares => field ??= HasGridCells ? new(Places!) : new(Places!, FieldPlots.Spacing(Places!, OtherPlaces()));

    /// <summary>The figures of one design's errors, on a scale that ends at the largest standard deviation.</summary>
    public IEnumerable<Figure> Of(TargetErrors errors, double largest)
    {
        if (Places is not null)
        {
            var title = errors.CanBeMapped ? "The sensors, and the error that remains" : "Where the sensors are";
            yield return Map(title, errors, largest) with { IsInAColumn = true };
        }

        if (!errors.CanBeMapped && errors.Deviations.Any(double.IsFinite))
        {
            yield return Bars(errors, largest);
        }
    }

    /// <summary>The map of a field's error with only what is installed. Null where that error has no bound.</summary>
    public Figure? Before(SensorDesign design)
    {
        var installed = design with { Precisions = Lists.Of(problem.Prior.SensorCount, problem.InstalledPrecision), Instruments = [] };
        var errors = new TargetErrors(new Alternative(installed, double.NaN, problem));
        return errors.CanBeMapped ? Map("The error before", errors, errors.Largest) with { Name = "before" } : null;
    }

    /// <summary>Places on both sides of the date line get longitudes that run on past 180.</summary>
    private static Coordinates Unbroken(Coordinates places)
    {
        const double Turn = 360;
        static double Span(IEnumerable<double> longitudes) => longitudes.Max() - longitudes.Where(double.IsFinite).DefaultIfEmpty().Min();
        double[] eastward = [.. places.X.Select(longitude => longitude < 0 ? longitude + Turn : longitude)];
        return places.IsGeographic && Span(eastward) < Span(places.X) - 1 ? places with { X = eastward } : places;
    }

    /// <summary>The places whose gaps give the size of a square. A field's stations lie anywhere among its grid.</summary>
    private int[] OtherPlaces()
    {
        var known = Lists.Where(Places!.X.Count, Places.IsKnown);
        int[] others = [.. known.Except(problem.Prior.Source.Stations)];
        return others.Length > 0 ? others : known;
    }

    private Figure Map(string title, TargetErrors errors, double largest)
    {
        var marks = SensorMarks.Of(question, errors.Of.Design);
        var text = errors.CanBeMapped ? $"{SensorMarks.Describe(marks)} {errors.Describe()}" : SensorMarks.Describe(marks);
        var scale = new ColourScale(largest, Accuracy.Labelled("Error std", accuracy.UnitOfReadings));
        var isOfAGrid = problem.Prior.Source.Places is not null || HasGridCells;
        if (!errors.CanBeMapped || (!isOfAGrid && Places!.X.Count <= MostDots))
        {
            var map = new StationMap(Places!, problem.Prior, marks);
            void DrawDots(Canvas canvas) => map.Draw(canvas, errors, scale);
            return new Figure("stations", title, map.HeightAt(Picture.WideWidth), DrawDots)
            {
                Text = text,
                NarrowHeight = map.HeightAt(Picture.NarrowWidth),
            };
        }

        var deviations = WithoutStationsInUse(errors);
        void DrawSquares(Canvas canvas) => Squares.Draw(canvas, deviations, scale, marks);
        return new Figure(isOfAGrid ? "map" : "stations", title, Squares.HeightAt(Picture.WideWidth), DrawSquares)
        {
            Text = text,
            NarrowHeight = Squares.HeightAt(Picture.NarrowWidth),
        };
    }

    /// <summary>A field's station with a sensor is left blank. Its square would suggest that the ground around it is known too.</summary>
    private double[] WithoutStationsInUse(TargetErrors errors)
    {
        double[] deviations = [.. errors.AtSites!];
        var stations = problem.Prior.Source.Stations.Length < deviations.Length ? problem.Prior.Source.Stations : [];
        foreach (var station in stations.Where(station => errors.Of.Design.Precisions[station] > 0))
        {
            deviations[station] = double.NaN;
        }

        return deviations;
    }

    private Figure Bars(TargetErrors errors, double largest)
    {
        var known = Lists.Where(errors.Deviations.Length, target => double.IsFinite(errors.Deviations[target]));
        int[] shown = known.Length <= MostBars ? known : [.. known.Descending(target => errors.Deviations[target]).Take(MostBars)];
        var limited = Array.FindAll(shown, target => errors.HasLimits && double.IsFinite(errors.Limit(target)));
        void Draw(Canvas canvas)
        {
            var deviations = errors.Deviations.Pick(shown);
            var visible = deviations.Where(deviation => deviation > Scale.Invisible * largest);
            var scale = Scale.For([largest, .. visible, .. limited.Select(errors.Limit)]);
            canvas.HorizontalBars(scale, deviations);
            var limits = limited.Select(target => (scale.Place(errors.Limit(target)), (double)-Array.IndexOf(shown, target)));
            canvas.Series("Bound", Colors.Black, limits, line: 0, marker: 16, MarkerShape.VerticalBar);
            canvas.NameRows([.. shown.Select(problem.TargetName)]);
            canvas.Label(Accuracy.Labelled("Error std", accuracy.Unit), "");
        }

        var title = shown.Length < known.Length ? Invariant($"The {MostBars} largest errors that remain") : "The error that remains";
        return new Figure("errors", title, Canvas.HeightOf(shown.Length), Draw) { Text = errors.Describe(), IsInAColumn = true };
    }
}
