using Acuity.Numerics;
using ScottPlot;
using Coordinates = Acuity.Abstractions.Coordinates;

namespace Acuity.Cli;

/// <summary>The figures of a field: its error before and after a design, and its kernel.</summary>
internal static class FieldFigures
{
    private const int CurvePoints = 100;

    /// <summary>Both have one scale of colours. With an unknown mean and nothing installed, the error before has no bound.</summary>
    public static IEnumerable<Figure> Maps(Answer answer, FieldModel field)
    {
        var problem = answer.Question.Problem;
        var map = new GridMap(Unbroken(field.Places), FieldPlots.Spacing(field));
        var installed = Lists.Of(field.Count, problem.InstalledPrecision);
        var hasBefore = !field.HasUnknownMean || installed.Any(precision => precision > 0);
        var after = Deviations(problem, field, answer.Design.Precisions);
        var before = hasBefore ? Deviations(problem, field, installed) : after;
        var largest = before.Where(double.IsFinite).DefaultIfEmpty().Max();
        if (hasBefore)
        {
            var inPlace = Lists.Where(field.Count, problem.IsInstalledAt).ToLookup(_ => GridMap.Installed);
            yield return new("before", "The error before", map.Height, canvas => map.Draw(canvas, before, largest, inPlace));
        }

        yield return new(
            "map",
            "The chosen places, over the error that remains",
            map.Height,
            canvas => map.Draw(canvas, after, largest, DesignFigures.Sensors(answer, canvas)));
    }

    /// <summary>The kernel's semivariance, over what the stations show.</summary>
    public static Figure Kernel(FieldModel field)
    {
        var (observed, modelled) = FieldPlots.Semivariances(field, CurvePoints);
        var title = observed.Length == 0 ? "The given kernel" : $"The {(field.IsFitted ? "fitted" : "given")} kernel, over the stations";
        return new("kernel", title, 340, canvas =>
        {
            canvas.Series("Kernel", Canvas.Blue, modelled, line: 2);
            canvas.Series("Pairs of stations", Canvas.Orange, observed, line: 0, 8, MarkerShape.OpenCircle);
            Canvas.Use(new Scale(false, 0, modelled[^1].Distance), canvas.Plot.Axes.Bottom);
            Canvas.Use(new Scale(false, 0, modelled.Concat(observed).Max(point => point.Semivariance)), canvas.Plot.Axes.Left);
            var stretched = field.Kernel.Stretch == 1 ? "" : ", stretched from north to south";
            canvas.Label($"Distance{(field.Places.IsGeographic ? " in km" : "")}{stretched}", "Semivariance");
        });
    }

    /// <summary>A station with a sensor is left blank, since its square would suggest that the ground around it is known too.</summary>
    private static double[] Deviations(DesignProblem problem, FieldModel field, IReadOnlyList<double> precisions)
    {
        var deviations = DesignFigures.Deviations(problem, precisions);
        var hasOtherPlaces = field.Stations.Length < field.Count;
        foreach (var station in field.Stations.Where(station => hasOtherPlaces && precisions[station] > 0))
        {
            deviations[station] = double.NaN;
        }

        return deviations;
    }

    /// <summary>Places on both sides of the date line get longitudes that run on past 180.</summary>
    private static Coordinates Unbroken(Coordinates places)
    {
        const double Turn = 360;
        static double Span(IEnumerable<double> longitudes) => longitudes.Max() - longitudes.Min();
        double[] eastward = [.. places.X.Select(longitude => longitude < 0 ? longitude + Turn : longitude)];
        return places.IsGeographic && Span(eastward) < Span(places.X) - 1 ? places with { X = eastward } : places;
    }
}
