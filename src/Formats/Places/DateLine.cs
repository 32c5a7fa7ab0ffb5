using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Coordinates = Acuity.Abstractions.Coordinates;

namespace Acuity.Formats;

/// <summary>Lays polygons in degrees out on one unbroken stretch of longitudes, wherever the date line runs.</summary>
internal static class DateLine
{
    private const double Turn = 360;

    /// <summary>Whether an edge is meant to go the short way, across the date line. One of a whole turn runs round the globe.</summary>
    public static bool IsCrossedBy(Polygon polygon) =>
        polygon.Holes.Prepend(polygon.Shell).Any(ring => ring.Coordinates.Zip(ring.Coordinates.Skip(1), Jump).Any(jump => jump != 0));

    /// <summary>The polygon with longitudes that run on past the date line.</summary>
    public static Polygon Unwrapped(Polygon polygon)
    {
        var shell = Unwrapped(polygon.Shell);
        var west = shell.EnvelopeInternal.MinX;
        var holes = polygon.Holes.Select(Unwrapped).Select(hole => Moved(hole, TurnsToLieEastOf(west, hole)));
        return new Polygon(shell, [.. holes]);
    }

    /// <summary>The polygons, each moved by whole turns so that together they span as little as they can.</summary>
    public static Polygon[] Gathered(Polygon[] polygons)
    {
        double Span(double west) => polygons.Max(polygon => polygon.EnvelopeInternal.MaxX + TurnsToLieEastOf(west, polygon)) - west;
        var best = polygons.Select(polygon => polygon.EnvelopeInternal.MinX).Distinct().MinBy(Span);
        return Array.ConvertAll(polygons, polygon => Moved(polygon, TurnsToLieEastOf(best, polygon)));
    }

    /// <summary>The same longitude, above −180 and up to 180.</summary>
    public static double Wrapped(double longitude) => longitude - (Turn * Math.Ceiling((longitude / Turn) - 0.5));

    private static double Jump(Coordinate from, Coordinate to) =>
        Math.Abs(to.X - from.X) is > Turn / 2 and < Turn ? -Turn * Math.Sign(to.X - from.X) : 0;

    private static double TurnsToLieEastOf(double west, Geometry geometry) =>
        Turn * Math.Ceiling((west - geometry.EnvelopeInternal.MinX) / Turn);

    private static T Moved<T>(T geometry, double east)
        where T : Geometry =>
        (T)AffineTransformation.TranslationInstance(east, 0).Transform(geometry);

    /// <summary>A ring that ends a whole turn from its start runs round a pole, and is closed through that pole.</summary>
    private static LinearRing Unwrapped(LinearRing ring)
    {
        var given = ring.Coordinates;
        List<Coordinate> points = [given[0]];
        var offset = 0.0;
        for (var k = 1; k < given.Length; k++)
        {
            offset += Jump(given[k - 1], given[k]);
            points.Add(new Coordinate(given[k].X + offset, given[k].Y));
        }

        if (offset != 0)
        {
            var pole = Math.CopySign(Coordinates.MostLatitude, given.Average(point => point.Y));
            points.AddRange([new(points[^1].X, pole), new(points[0].X, pole), points[0]]);
        }

        return new LinearRing([.. points]);
    }
}
