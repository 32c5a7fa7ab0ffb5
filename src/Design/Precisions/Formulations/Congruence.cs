namespace Acuity.Design;

/// <summary>
/// The change of basis J that scales an LMI, so that J (I + Σ λ⁰ᵢvᵢvᵢᵀ) Jᵀ has a unit diagonal. For independent sensors it
/// also turns each vᵢ into a multiple of eᵢ; otherwise it turns that whole matrix into I.
/// </summary>
internal sealed class Congruence
{
    private readonly Dense inverse;
    private readonly Dense vectors;
    private readonly bool diagonal;

    public Congruence(SensorSpan span, double[] units)
    {
        if (span.InverseCoordinates is { } inverted)
        {
            var scales = inverted.Transpose().SquaredColumnNorms().Select((own, k) => 1 / Math.Sqrt(own + units[k])).ToArray();
            Forward = inverted.Clone().ScaleRows(scales);
            inverse = span.Coordinates.Clone().ScaleColumns(k => 1 / scales[k]);
            vectors = Dense.Identity(span.Rank).ScaleRows(scales);
            diagonal = true;
        }
        else
        {
            inverse = span.InformationRoot(units);
            Forward = Dense.Identity(span.Rank);
            Triangular.SolveLeft(inverse, Forward);
            vectors = span.Coordinates.Clone();
            Triangular.SolveLeft(inverse, vectors);
        }

        vectors.ScaleColumns(k => Math.Sqrt(units[k]));
    }

    /// <summary>J.</summary>
    public Dense Forward { get; }

    /// <summary>The terms xᵢ·unitᵢ·(J vᵢ)(J vᵢ)ᵀ, placed at the top of a block of the given size.</summary>
    public List<SdpTerm> Terms(int size) => [.. Lists.Of(vectors.Columns, k => new SdpTerm(k, diagonal ? Entry(k) : RankOne(k, size)))];

    /// <summary>Dual directions of the scaled LMI as directions in the span: JᵀG.</summary>
    public Dense ToSpan(Dense directions) => Product.Of(Forward.T, directions);

    /// <summary>The reverse: J⁻ᵀG.</summary>
    public Dense FromSpan(Dense directions) => Product.Of(inverse.T, directions);

    private SparseCoefficient Entry(int k) => new(new MatrixEntry(k, k, vectors[k, k] * vectors[k, k]));

    private RankOneCoefficient RankOne(int k, int size)
    {
        var vector = new double[size];
        vectors.Column(k).CopyTo(vector);
        return new RankOneCoefficient(Vector<double>.Build.Dense(vector));
    }
}
