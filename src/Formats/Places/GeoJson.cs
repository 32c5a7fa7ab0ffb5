using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO.Converters;
using Coordinates = Acuity.Abstractions.Coordinates;

namespace Acuity.Formats;

/// <summary>The points or the polygons of a GeoJSON file, and whether its coordinates are degrees.</summary>
internal sealed partial class GeoJson
{
    private static readonly JsonSerializerOptions Reading = new()
    {
        Converters = { new GeoJsonConverterFactory() },
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    private static readonly string[] Types =
    [
        "FeatureCollection", "Feature", "GeometryCollection", "Point", "MultiPoint", "LineString", "MultiLineString", "Polygon",
        "MultiPolygon",
    ];

    private readonly string path;
    private readonly ICollection<string> warnings;
    private readonly List<Shape> shapes = [];

    /// <summary>The file's coordinates are taken to be of the same kind as the frame, the places known already.</summary>
    public GeoJson(Stream stream, string path, Coordinates? frame, ICollection<string> warnings)
    {
        this.path = path;
        this.warnings = warnings;
        Require.That(Is(stream), path, $"is not GeoJSON. Convert it with ogr2ogr -f GeoJSON OUT IN");
        var whole = JsonFile.Parse(stream, new ProblemContext(path, new()));
        var root = whole.Object();
        if (TypeOf(root) == "FeatureCollection")
        {
            root.Required("features").Items().ToList().ForEach(AddFeature);
        }
        else
        {
            AddFeature(whole);
        }

        Require.That(shapes.Count > 0, path, $"holds no geometry");
        var system = root.Optional("crs")?.Value.GetRawText();
        IsGeographic = frame?.IsGeographic ?? AreDegrees(system);
        if (system is not null && AreDegrees(system) != IsGeographic)
        {
            var kind = IsGeographic ? "lat and lon" : "x and y";
            warnings.Add($"{path}: its crs is passed over, since the other places are in {kind}. No coordinate is converted.");
        }

        foreach (var shape in shapes)
        {
            Array.ForEach(shape.Geometry.Coordinates, point => Check(point, shape.Place));
        }
    }

    public bool IsGeographic { get; }

    public static bool Is(Stream stream)
    {
        const int Looked = 1024;
        Span<byte> start = stackalloc byte[Looked];
        stream.Position = 0;
        var length = stream.ReadAtLeast(start, Looked, throwOnEndOfStream: false);

        // Without its zeros, UTF-16 reads as any other encoding does.
        return OpeningBrace().IsMatch(System.Text.Encoding.Latin1.GetString(start[..length]).Replace("\0", "", StringComparison.Ordinal));
    }

    public PlaceList Points()
    {
        var found = Parts("points", shape => PointExtracter.GetPoints(shape.Geometry));
        FieldChecks.Count(found.Count, path);
        var places = new Coordinates(
            found.ConvertAll(part => part.Geometry.Coordinate.X), found.ConvertAll(part => part.Geometry.Coordinate.Y), IsGeographic);
        var names = found.Select((part, k) => part.Name ?? PlaceList.NameOf(places.X[k], places.Y[k], IsGeographic));
        return new PlaceList(path, [.. names], places);
    }

    /// <summary>Each polygon, with its place in the file.</summary>
    public IEnumerable<(Polygon Polygon, string Place)> Polygons() =>
        Parts("polygons", shape => PolygonExtracter.GetPolygons(shape.Geometry)).Select(part => ((Polygon)part.Geometry, part.Place));

    /// <summary>A byte-order mark, blanks, comments and a Markdown fence may come first.</summary>
    [GeneratedRegex(@"^[\xEF\xBB\xBF\xFE\xFF]*(\s|(//|```)[^\r\n]*[\r\n])*\{")]
    private static partial Regex OpeningBrace();

    /// <summary>The systems of degrees have the EPSG codes from 4000 to 4999.</summary>
    [GeneratedRegex(@"CRS84|EPSG\D+4\d{3}(?!\d)", RegexOptions.IgnoreCase)]
    private static partial Regex SystemOfDegrees();

    private static string TypeOf(Fields item)
    {
        var field = item.Required("type");
        var type = field.Text();
        return Types.Contains(type) ? type : throw field.Fault($"{Wording.Quote(type)} is not known. {Wording.Suggest(type, Types)}");
    }

    private static string? NameOf(Fields feature)
    {
        var properties = feature.Optional("properties") is { Value.ValueKind: JsonValueKind.Object } given ? given.Entries() : [];
        var named = properties.Where(entry => Vocabulary.PlaceHeading().IsMatch(entry.Key))
            .OrderByDescending(entry => entry.Key.Contains("name", StringComparison.OrdinalIgnoreCase))
            .Select(entry => entry.Value);
        return named.Append(feature.Optional("id"))
            .Select(field => field?.Value.ValueKind is JsonValueKind.String or JsonValueKind.Number ? field.Texts()[0].Trim() : "")
            .FirstOrDefault(name => name.Length > 0);
    }

    private void AddFeature(Field field)
    {
        var feature = field.Object();
        var place = field.Path.Length == 0 ? path : field.Place;
        var isFeature = TypeOf(feature) == "Feature";
        if ((isFeature ? feature.Optional("geometry") : field) is not { } geometry)
        {
            warnings.Add($"{place}: has no geometry, and is left out.");
            return;
        }

        var type = TypeOf(geometry.Object());
        try
        {
            shapes.Add(new Shape(geometry.Value.Deserialize<Geometry>(Reading)!, place, isFeature ? NameOf(feature) : null));
        }
        catch (Exception fault) when (fault is not InputException and not OutOfMemoryException)
        {
            const string Form = "Its coordinates must be numbers, in arrays as deep as that type needs, and a ring must end where it began";
            throw new InputException(place, $"is no {type} as GeoJSON has it. {Form}");
        }
    }

    /// <summary>The parts of one kind. A name goes with a feature only if that has one part.</summary>
    private List<Shape> Parts(string kind, Func<Shape, IEnumerable<Geometry>> partsOf)
    {
        List<Shape> parts = [];
        var others = 0;
        foreach (var shape in shapes)
        {
            var own = partsOf(shape).Where(part => !part.IsEmpty).ToList();
            parts.AddRange(own.Select(part => new Shape(part, shape.Place, own.Count == 1 ? shape.Name : null)));
            others += own.Sum(part => part.NumPoints) < shape.Geometry.NumPoints ? 1 : 0;
        }

        Require.That(parts.Count > 0, path, $"holds no {kind}. Points go with `candidates`, and polygons with `region`");
        if (others > 0)
        {
            warnings.Add($"{path}: only its {kind} are taken. The rest is left out, in {Wording.Count(others, "feature")}.");
        }

        return parts;
    }

    /// <summary>GeoJSON is in degrees, unless it names another system or its numbers are too large for them.</summary>
    private bool AreDegrees(string? system)
    {
        if (system is not null)
        {
            return SystemOfDegrees().IsMatch(system);
        }

        var points = shapes.SelectMany(shape => shape.Geometry.Coordinates).ToList();
        static bool IsOnTheGlobe(Coordinate point) => Coordinates.IsOnTheGlobe(point.X, point.Y);
        static bool LooksSwapped(Coordinate point) => !IsOnTheGlobe(point) && Coordinates.IsOnTheGlobe(point.Y, point.X);
        if (points.TrueForAll(IsOnTheGlobe) || points.TrueForAll(LooksSwapped))
        {
            return true;
        }

        warnings.Add($"{path}: its coordinates are no longitudes and latitudes, so they are taken as x and y, with lengths in their unit.");
        return false;
    }

    private void Check(Coordinate point, string place)
    {
        Require.Between(point.X, -Limits.Magnitude, Limits.Magnitude, place);
        Require.Between(point.Y, -Limits.Magnitude, Limits.Magnitude, place);
        if (IsGeographic)
        {
            CoordinateColumns.CheckDegrees(point.X, point.Y, () => place);
        }
    }

    private sealed record Shape(Geometry Geometry, string Place, string? Name);
}
