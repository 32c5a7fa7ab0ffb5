namespace Acuity.Cli;

/// <summary>A figure that can be drawn at any width.</summary>
/// <param name="Name">The stem of its file's name.</param>
/// <param name="Title">Its heading in the report.</param>
/// <param name="Height">Its height, in CSS pixels.</param>
/// <param name="Draw">Draws it.</param>
internal sealed record Figure(string Name, string Title, int Height, Action<Canvas> Draw)
{
    /// <summary>Whether any report names a figure so. A copy that a user made under another name is theirs.</summary>
    public static bool IsUsualName(string name) => name.StartsWith("convergence-", StringComparison.Ordinal)
        || name is "stations" or "map" or "precisions" or "states" or "pruning" or "count"
            or "heatmap" or "cost" or "error" or "add" or "remove" or "before" or "kernel";
}

/// <summary>A figure as PNG images, for a wide screen and for a phone.</summary>
internal sealed record Picture(Figure Figure, byte[] Wide, byte[] Narrow)
{
    public static Picture Of(Figure figure) => new(figure, Render(figure, 860), Render(figure, 400));

    private static byte[] Render(Figure figure, int width)
    {
        using var canvas = new Canvas(width, figure.Height);
        figure.Draw(canvas);
        return canvas.ToPng();
    }
}
