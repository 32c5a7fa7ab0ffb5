namespace Acuity.Backends.InteriorPoint;

internal sealed class SemidefiniteCone(SemidefiniteMap block) : Cone(block, new FactoredMatrix(block), new FactoredMatrix(block))
{
    private readonly SemidefiniteMap map = block;
    private readonly Dense work = block.NewMatrix();

    public override void Invert() => Cholesky.Invert(((FactoredMatrix)Slack).Factor, work, InverseSlack);

    public override void EndDirection()
    {
        Dual.Direction.Symmetrize();
        base.EndDirection();
    }

    protected override void Sandwich(Dense a, Dense b, Dense target)
    {
        SparseProduct.Multiply(a, b, work);
        Product.Multiply(1, work, InverseSlack, 0, target);
    }

    protected override void FindResponse(ReadOnlySpan<double> change) => SandwichByParts(null, change, withResidual: false);

    protected override void FindCurvature(ReadOnlySpan<double> predicted) => SandwichByParts(Dual.Direction, predicted, !IsFeasible);

    /// <summary>
    /// Writes A (R + Σ dxᵢFᵢ) Z⁻¹ to the response, with A = X unless given. The rank-one terms are never summed with the rest:
    /// that saves products, and a huge dxᵢ along a direction in which X and Z⁻¹ are tiny then costs the others no digits.
    /// </summary>
    private void SandwichByParts(Dense? left, ReadOnlySpan<double> change, bool withResidual)
    {
        var hasRest = withResidual || map.Sparse.Count > 0 || map.RankOne.Count == 0;
        if (hasRest)
        {
            if (withResidual)
            {
                Residual.Values.CopyTo(Response.Values);
            }
            else
            {
                Response.Values.Clear();
            }

            map.Sparse.AddTo(change, Response);
            Sandwich(left ?? Dual.Value, Response, Response);
        }

        if (map.RankOne.Count > 0)
        {
            map.RankOne.AddSandwich(left, change, hasRest ? 1 : 0, Response);
        }
    }

    private sealed class FactoredMatrix(BlockMap map) : ConeVariable(map)
    {
        /// <summary>The Cholesky factor of the last trial, which is that of the value once accepted.</summary>
        public Dense Factor { get; } = map.NewMatrix();

        public override void FindLongestStep(double accuracy)
        {
            var lowest = Lanczos.LowestEigenvalue(Factor, Direction, accuracy);
            LongestStep = lowest < 0 ? -1 / lowest : double.PositiveInfinity;
        }

        protected override bool IsInterior(double step)
        {
            Value.Values.CopyTo(Factor.Values);
            Vectors.Add(step, Direction.Values, Factor.Values);
            return Cholesky.TryFactor(Factor);
        }
    }
}
