namespace Acuity.Design;

/// <summary>A design problem written as an SDP whose first variables are xᵢ = μᵢ/unitᵢ, and the way back from its solution.</summary>
internal abstract class Formulation(SensorSpan span, EqualSpend scale)
{
    // The optimum is at least about this fraction of a share, and a back end's gap is relative only for objectives above 1.
    private const double CostUnit = 1.0 / 16;

    public SensorSpan Span => span;

    /// <summary>An x well inside the constraints.</summary>
    public Vector<double> InteriorPoint => Vector<double>.Build.Dense(Complete([.. Units.Select(_ => 1.0)], inside: true));

    protected double[] Units => scale.Strengths;

    /// <summary>The user's cost of one unit of the SDP's objective.</summary>
    protected double CostScale => scale.Share * CostUnit;

    /// <summary>The number of variables that are not strengths.</summary>
    protected virtual int ExtraVariables => 0;

    public static Formulation Of(LmiForm form, SensorSpan span, EqualSpend scale, int[] targets) =>
        form == LmiForm.Paper ? new PaperFormulation(span, scale)
        : span.Problem.Criterion == Criterion.Spectral ? new SpectralFormulation(span, scale)
        : new VarianceFormulation(span, scale, targets);

    /// <summary>The SDP. For export, its objective can be the user's cost instead of a well-scaled multiple.</summary>
    public SdpProblem ToSdp(bool userCost = false)
    {
        var cost = Vector<double>.Build.Dense(
            Units.Length + ExtraVariables, k => k < Units.Length ? span.Cost(k) * Units[k] / (userCost ? 1 : CostScale) : 0);
        return new SdpProblem(cost, [.. Blocks(), Box()]);
    }

    /// <summary>The strengths of the span's sensors, inside their limits.</summary>
    public double[] Strengths(SdpPoint point) => [.. Units.Select((unit, k) => Math.Clamp(point.Primal[k] * unit, 0, span.Cap(k)))];

    /// <summary>The dual solution in the problem's own coordinates, scaled so that aᵢ is comparable with the user's cost.</summary>
    public abstract Certificate Certify(SdpPoint point, double accuracy);

    /// <summary>A starting point: a weighted sum of the solutions of similar problems, the nearest last.</summary>
    public SdpPoint? WarmStart(IEnumerable<(double Weight, Anchor Anchor)> anchors)
    {
        SdpPoint? sum = null;
        foreach (var (weight, anchor) in anchors)
        {
            if (PointOf(anchor) is not { } point)
            {
                return null;
            }

            sum = sum is null && weight == 1 ? point : point with
            {
                Primal = (weight * point.Primal) + (sum?.Primal ?? 0 * point.Primal),
                Dual = [.. point.Dual.Select((block, b) => sum is null ? weight * block : (weight * block) + sum.Dual[b])],
            };
        }

        return sum;
    }

    /// <summary>The solution of a similar problem, which may have had other sensors or targets, in this SDP's variables.</summary>
    private SdpPoint? PointOf(Anchor anchor)
    {
        if (DualBlocks(anchor.Certificate) is not { } blocks)
        {
            return null;
        }

        var sensitivities =
            Certificate.Sensitivities(anchor.Certificate.Directions, span.Problem.Candidates.Directions.PickColumns(span.Sensors));
        var x = new double[Units.Length];
        List<double> floors = [], ceilings = [];
        for (var k = 0; k < x.Length; k++)
        {
            var strength = anchor.Strengths[span.Sensors[k]];
            var reducedCost = (span.Cost(k) - sensitivities[k]) * Units[k] / CostScale;
            x[k] = strength / Units[k];
            floors.Add(x[k] < 1e-3 ? Math.Max(0, reducedCost) : 0);
            if (double.IsFinite(span.Cap(k)))
            {
                ceilings.Add(strength > 0.999 * span.Cap(k) ? Math.Max(0, -reducedCost) * span.Cap(k) / Units[k] : 0);
            }
        }

        var box = new Dense([.. floors, .. ceilings], floors.Count + ceilings.Count, 1);
        return new SdpPoint(
            Vector<double>.Build.Dense(Complete(x, inside: false)), [.. blocks.Append(box).Select(block => block.ToMatrix())])
        {
            Hint = anchor.Hint,
        };
    }

    /// <summary>G with G Gᵀ ≈ X, in few columns. Dropping what is left is safe, since any G gives a true certificate.</summary>
    protected static Dense DualRoot(Dense dual, double accuracy)
    {
        var largest = Enumerable.Range(0, dual.Rows).Max(i => dual[i, i]);
        return Cholesky.Pivoted(dual, Math.Max(0, 0.01 * Math.Min(accuracy, 1e-5) * largest));
    }

    protected abstract IEnumerable<SdpBlock> Blocks();

    /// <summary>The dual matrices of <see cref="Blocks"/> that stand for a certificate, or null where there is no such map.</summary>
    protected virtual IEnumerable<Dense>? DualBlocks(Certificate certificate) => null;

    /// <summary>Appends values for the extra variables that suit the strengths, with room to spare if <paramref name="inside"/>.</summary>
    protected virtual double[] Complete(double[] x, bool inside) => x;

    /// <summary>xᵢ ≥ 0, then 1 − μᵢ/capᵢ ≥ 0, in which form a cap far away has no weight.</summary>
    private SdpBlock Box()
    {
        var (terms, constant) = (new SdpTerm[Units.Length], new List<MatrixEntry>());
        var rows = Units.Length;
        for (var k = 0; k < Units.Length; k++)
        {
            terms[k] = new(k, new SparseCoefficient(new MatrixEntry(k, k, 1)));
            if (double.IsFinite(span.Cap(k)))
            {
                terms[k] = new(k, new SparseCoefficient(new MatrixEntry(k, k, 1), new MatrixEntry(rows, rows, -Units[k] / span.Cap(k))));
                constant.Add(new(rows, rows++, -1));
            }
        }

        return new SdpBlock(BlockKind.Linear, rows, new SparseCoefficient(constant), terms);
    }
}

/// <summary>A solution in terms that outlive one formulation: a strength for every sensor, and the certificate.</summary>
internal sealed record Anchor(double[] Strengths, Certificate Certificate, double? Hint);
