namespace Acuity.Formats;

/// <summary>The points of some dimensions, numbered with the last running fastest.</summary>
internal sealed class CfSpace(CfDimension[] dimensions)
{
    private readonly GridShape shape = new(Array.ConvertAll(dimensions, dimension => (int)dimension.Length));

    public CfDimension[] Dimensions => dimensions;

    public int Count { get; } = dimensions.Aggregate(1, (product, dimension) => product * (int)dimension.Length);

    /// <summary>A point's index along a dimension; 0 along one that the space lacks.</summary>
    public int Index(int point, CfDimension dimension)
    {
        var axis = Array.IndexOf(dimensions, dimension);
        return axis < 0 ? 0 : shape.Index(point, axis);
    }

    /// <summary>A point's number among those of other dimensions, such as a variable's.</summary>
    public int Offset(int point, CfDimension[] others)
    {
        var offset = 0;
        foreach (var dimension in others)
        {
            offset = (offset * (int)dimension.Length) + Index(point, dimension);
        }

        return offset;
    }

    public int[] Offsets(CfDimension[] others) => Lists.Of(Count, point => Offset(point, others));
}
