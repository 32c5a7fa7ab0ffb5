namespace Acuity.Reporting;

/// <summary>A part of a page.</summary>
internal abstract record Block
{
    /// <summary>The figures that it is or holds.</summary>
    public virtual IEnumerable<Figure> Figures => [];
}

/// <summary>A figure that can be drawn at any width, with its height in CSS pixels. One without a name gets no file of its own.</summary>
internal sealed record Figure(string? Name, string Title, int Height, Action<Canvas> Draw) : Block
{
    /// <summary>What it shows, for a reader who cannot see it.</summary>
    public required string Text { get; init; }

    /// <summary>Its height where it is narrow, if that is another.</summary>
    public int? NarrowHeight { get; init; }

    /// <summary>Whether the page shows it at half its width, where it is narrow even on a wide screen.</summary>
    public bool IsInAColumn { get; init; }

    public override IEnumerable<Figure> Figures => [this];

    /// <summary>Whether any report names a figure so.</summary>
    public static bool IsUsualName(string name) => name.StartsWith("convergence-", StringComparison.Ordinal)
        || name is "stations" or "map" or "errors" or "alternatives" or "periods" or "precisions" or "states" or "pruning" or "count"
            or "heatmap" or "cost" or "ratio" or "error" or "add" or "remove" or "before" or "kernel" or "schedule";
}
