namespace Acuity.Design;

/// <summary>The blocks by which an SDP says that one scenario meets its bound.</summary>
/// <param name="span">The scenario on the working sets.</param>
/// <param name="units">The precision that each variable counts in.</param>
/// <param name="costScale">The user's cost of one unit of the SDP's objective.</param>
internal abstract class ScenarioLmi(SensorSpan span, double[] units, double costScale)
{
    /// <summary>The number of variables that only these blocks have.</summary>
    public virtual int ExtraVariables => 0;

    public virtual int BlockCount => 1;

    protected SensorSpan Span => span;

    protected double[] Units => units;

    protected double CostScale => costScale;

    /// <summary>Null where the sensors see nothing of the scenario, or it has no limit to meet.</summary>
    public static ScenarioLmi? Of(LmiForm form, SensorSpan span, double[] units, double costScale) => form switch
    {
        _ when span.Rank == 0 || span.Seen.Columns == 0 => null,
        LmiForm.Paper => new PaperLmi(span, units, costScale),
        _ when span.Scenario.Criterion == Criterion.Spectral => new SpectralLmi(span, units, costScale),
        _ => new VarianceLmi(span, units, costScale),
    };

    public abstract IEnumerable<SdpBlock> Blocks(int firstExtraVariable);

    /// <summary>The dual of these blocks, which come first in the list, scaled so that a gain is comparable with the user's cost.</summary>
    public abstract Certificate Certify(Dense[] dual, double accuracy);

    /// <summary>The dual matrices of a certificate, from its directions in the span; null if this form has no such map.</summary>
    public virtual IEnumerable<Dense>? DualBlocks(Certificate certificate, Dense directions) => null;

    /// <summary>Values of the extra variables that suit the precisions, with room to spare if <paramref name="inside"/>.</summary>
    public virtual IEnumerable<double> Extras(double[] precisions, bool inside) => [];

    /// <summary>G with G Gᵀ ≈ X, in few columns. Dropping what is left is safe, since any G gives a true certificate.</summary>
    protected static Dense DualRoot(Dense dual, double accuracy)
    {
        // What is dropped stays well below the accuracy of the solve, and of any solve.
        const double DroppedShare = 0.01;
        const double RoughestAccuracy = 1e-5;
        var largest = Enumerable.Range(0, dual.Rows).Max(i => dual[i, i]);
        return Cholesky.Pivoted(dual, Math.Max(0, DroppedShare * Math.Min(accuracy, RoughestAccuracy) * largest));
    }

    protected Certificate Along(Dense seen, Dense unseen, double[] multipliers) =>
        new(span.Targets, multipliers) { Directions = span.Join(seen, unseen), Owners = span.Owners };
}
