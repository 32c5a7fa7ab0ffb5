namespace Acuity.Backends.InteriorPoint;

internal sealed class SemidefiniteCone(BlockMap map) : Cone(map, new FactoredMatrix(map), new FactoredMatrix(map))
{
    private readonly Dense work = map.NewMatrix();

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

    private sealed class FactoredMatrix(BlockMap map) : ConeVariable(map)
    {
        /// <summary>The Cholesky factor of the last trial, which is that of the value once accepted.</summary>
        public Dense Factor { get; } = map.NewMatrix();

        public override void FindLongestStep(double accuracy) =>
            LongestStep = Lanczos.LowestEigenvalue(Factor, Direction, accuracy) is < 0 and var lowest ? -1 / lowest : double.PositiveInfinity;

        protected override bool IsInterior(double step)
        {
            Value.Values.CopyTo(Factor.Values);
            Vectors.Add(step, Direction.Values, Factor.Values);
            return Cholesky.TryFactor(Factor);
        }
    }
}
