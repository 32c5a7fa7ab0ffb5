using SkiaSharp;

namespace Acuity.Reporting;

/// <summary>A figure as images.</summary>
/// <param name="File">Its PNG file, if it has a name.</param>
/// <param name="Wide">The data URL for a wide screen; null where that shows the narrow one.</param>
/// <param name="Narrow">The data URL for a phone, or for one of two columns.</param>
internal sealed record Picture(byte[]? File, string? Wide, string Narrow)
{
    public const int WideWidth = 860;
    public const int NarrowWidth = 420;

    // A page has up to about 25 images, and must stay under 5 MB. A larger one, as of thousands of points, gives up some sharpness.
    private const int MostBytes = 110_000;
    private static readonly int[] Qualities = [80, 50, 25, 10];

    public static Picture Of(Figure figure)
    {
        var wide = figure is { Name: null, IsInAColumn: true } ? null : Render(figure, WideWidth, figure.Height);
        var narrow = Render(figure, NarrowWidth, figure.NarrowHeight ?? figure.Height);
        return new Picture(figure.Name is null ? null : wide, figure.IsInAColumn ? null : Embedded(wide!), Embedded(narrow));
    }

    private static byte[] Render(Figure figure, int width, int height)
    {
        using var canvas = new Canvas(width, height);
        figure.Draw(canvas);
        return canvas.ToPng();
    }

    private static string Embedded(byte[] png)
    {
        if (png.Length <= MostBytes)
        {
            return $"data:image/png;base64,{Convert.ToBase64String(png)}";
        }

        using var bitmap = SKBitmap.Decode(png);
        var webp = png;
        foreach (var quality in Qualities.TakeWhile(_ => webp.Length > MostBytes))
        {
            using var data = bitmap.Encode(SKEncodedImageFormat.Webp, quality);
            webp = data.ToArray();
        }

        return $"data:image/webp;base64,{Convert.ToBase64String(webp)}";
    }
}
