using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Valid;
using Coordinates = Acuity.Abstractions.Coordinates;

namespace Acuity.Formats;

/// <summary>
/// The centres of the cells of a grid that lie inside some polygons, and outside their holes. The cells start at the south-west corner of
/// them all. On the globe, each row has cells as wide in km as they are high, so it has fewer of them towards a pole.
/// </summary>
internal sealed class RegionGrid(string path, Polygon[] polygons, bool isGeographic, double spacing)
{
    // A region is refused by its area if that is so many times the limit on places, and by its bounds if they hold so many cells.
    private const double RoomForTheEdges = 1.2;
    private const double MostCellsTried = 2e7;

    // A name gives a place to about this share of the spacing.
    private const double NameResolution = 0.01;

    private const double Turn = 360;

    private readonly Envelope bounds = new MultiPolygon(polygons).EnvelopeInternal;

    // From one row to the next, in the file's own coordinates.
    private readonly double rowStep = isGeographic ? double.RadiansToDegrees(spacing / Coordinates.EarthRadius) : spacing;

    private string AGrid => Invariant($"a grid of {spacing}{(isGeographic ? " km" : "")}");

    /// <summary>Lays a grid over the polygons of a GeoJSON file. The spacing is in km, or in the units of x.</summary>
    public static PlaceList Read(string path, double spacing, Coordinates? frame, ICollection<string> warnings)
    {
        var file = InputFile.Read(path, stream => new GeoJson(stream, path, frame, warnings));
        List<Polygon> polygons = [];
        foreach (var (given, place) in file.Polygons())
        {
            var isCrossing = file.IsGeographic && DateLine.IsCrossedBy(given);
            if (isCrossing)
            {
                warnings.Add($"{place}: an edge spans more than 180° of longitude, and is taken the short way, across the date line.");
            }

            polygons.Add(isCrossing ? DateLine.Unwrapped(given) : given);
            if (new IsValidOp(polygons[^1]) { SelfTouchingRingFormingHoleValid = true }.ValidationError is { } error)
            {
                var point = Invariant($"{error.Coordinate.X:G9}, {error.Coordinate.Y:G9}");
                throw new InputException(place, $"has no clear inside. The fault at {point} is: {error.Message}");
            }
        }

        return new RegionGrid(path, file.IsGeographic ? DateLine.Gathered([.. polygons]) : [.. polygons], file.IsGeographic, spacing).Lay();
    }

    /// <summary>The first and the last cell, counted from an edge, whose centres lie in a range.</summary>
    private static (long First, long Last) Cells(double edge, double step, double low, double high) =>
        ((long)Math.Ceiling(((low - edge) / step) - 0.5), (long)Math.Floor(((high - edge) / step) - 0.5));

    private PlaceList Lay()
    {
        RefuseTooMany();
        SortedDictionary<(long Row, long Column), Coordinate> inside = [];
        foreach (var polygon in polygons)
        {
            var locator = new IndexedPointInAreaLocator(polygon);
            var cells = CellsAround(polygon.EnvelopeInternal);
            foreach (var (cell, centre) in cells.Where(cell => locator.Locate(cell.Centre) != Location.Exterior))
            {
                inside[cell] = centre;
                if (inside.Count > Limits.Places)
                {
                    throw TooMany("more than");
                }
            }
        }

        Require.That(inside.Count > 0, path, $"has no room for a single place of {AGrid}. Give a finer `grid`");
        double[] east = [.. inside.Values.Select(centre => isGeographic ? DateLine.Wrapped(centre.X) : centre.X)];
        double[] north = [.. inside.Values.Select(centre => centre.Y)];
        var resolution = Math.Pow(10, Math.Floor(Math.Log10(NameResolution * rowStep)));
        double Rounded(double value) => Math.Round(value / resolution) * resolution;
        var names = east.Zip(north, (x, y) => PlaceList.NameOf(Rounded(x), Rounded(y), isGeographic));
        return new PlaceList(path, [.. names], new Coordinates(east, north, isGeographic));
    }

    private IEnumerable<((long Row, long Column) Cell, Coordinate Centre)> CellsAround(Envelope envelope)
    {
        var rows = Cells(bounds.MinY, rowStep, envelope.MinY, envelope.MaxY);
        for (var row = rows.First; row <= rows.Last; row++)
        {
            var north = bounds.MinY + ((row + 0.5) * rowStep);
            var step = ColumnStep(north);
            var columns = Cells(bounds.MinX, step, envelope.MinX, envelope.MaxX);
            for (var column = columns.First; column <= columns.Last; column++)
            {
                yield return ((row, column), new Coordinate(bounds.MinX + ((column + 0.5) * step), north));
            }
        }
    }

    /// <summary>A row that goes round the globe has a whole number of cells, so that it has no seam.</summary>
    private double ColumnStep(double north)
    {
        if (!isGeographic)
        {
            return rowStep;
        }

        var step = rowStep / Math.Cos(double.DegreesToRadians(north));
        return bounds.Width >= Turn ? Turn / Math.Max(1, Math.Round(Turn / step)) : step;
    }

    private void RefuseTooMany()
    {
        // Polygons may overlap, so only the largest is sure to count. On the globe, it is taken to be all at its narrowest latitude.
        double Narrowing(Envelope envelope) =>
            isGeographic ? Math.Cos(double.DegreesToRadians(Math.Max(Math.Abs(envelope.MinY), Math.Abs(envelope.MaxY)))) : 1;
        var least = polygons.Max(polygon => polygon.Area * Narrowing(polygon.EnvelopeInternal)) / rowStep / rowStep;
        if (least > RoomForTheEdges * Limits.Places)
        {
            throw TooMany(Invariant($"about {least:G3} places or more, far over"));
        }

        double CellsIn(Envelope envelope) => (1 + (envelope.Width / rowStep)) * (1 + (envelope.Height / rowStep));
        var tried = polygons.Sum(polygon => CellsIn(polygon.EnvelopeInternal));
        Require.That(
            tried <= MostCellsTried && bounds.Diameter / rowStep < int.MaxValue,
            path,
            $"spans more than {MostCellsTried:N0} cells of {AGrid}. Give a coarser `grid`, or the places as `candidates`");
    }

    private InputException TooMany(string how)
    {
        var unit = isGeographic ? ". The file is taken to be in degrees: if it is in x and y, name their system in its crs" : "";
        return new(path, Invariant($"{AGrid} gives {how} the limit of {Limits.Places:N0} places. Give a coarser `grid`{unit}"));
    }
}
