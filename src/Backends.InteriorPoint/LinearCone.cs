namespace Acuity.Backends.InteriorPoint;

internal sealed class LinearCone(BlockMap map) : Cone(map, new PositiveVector(map), new PositiveVector(map))
{
    public override void Invert()
    {
        Span<double> slack = Slack.Value.Values;
        Span<double> inverse = InverseSlack.Values;
        for (var i = 0; i < slack.Length; i++)
        {
            inverse[i] = 1 / slack[i];
        }
    }

    protected override void Sandwich(Dense a, Dense b, Dense target)
    {
        a.Values.CopyTo(target.Values);
        Vectors.Multiply(b.Values, target.Values);
        Vectors.Multiply(InverseSlack.Values, target.Values);
    }

    private sealed class PositiveVector(BlockMap map) : ConeVariable(map)
    {
        public override void FindLongestStep(double accuracy)
        {
            Span<double> value = Value.Values;
            Span<double> direction = Direction.Values;
            var longest = double.PositiveInfinity;
            for (var i = 0; i < value.Length; i++)
            {
                if (value[i] + (longest * direction[i]) < 0)
                {
                    longest = -value[i] / direction[i];
                }
            }

            LongestStep = longest;
        }

        protected override bool IsInterior(double step)
        {
            Span<double> value = Value.Values;
            Span<double> direction = Direction.Values;
            var inside = true;
            for (var i = 0; i < value.Length; i++)
            {
                inside &= value[i] + (step * direction[i]) is > 0 and < double.PositiveInfinity;
            }

            return inside;
        }
    }
}
