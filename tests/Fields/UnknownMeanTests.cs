using Acuity.Numerics;

namespace Acuity.Tests.Fields;

public class UnknownMeanTests
{
    private const int Places = 8;

    [Fact]
    public void Answer_SensorsFarRougherThanTheFieldVaries_HasTheErrorOfOrdinaryKriging() => ForAll(40, random =>
    {
        var places = Kriging.Scattered(random, Places);
        var kernel = new Kernel(KernelShape.Exponential, Math.Pow(10, -random.Next(14)), 0.3, 0);
        var asked = new DesignProblem(Prior.FromKernel(kernel, places), Bound.Variance(0.6)) { MaxPrecisions = [1] };
        DesignProblem[] problems =
        [
            asked,
            asked with { Count = 3 },
            asked with { Budget = 2.5 },
            asked with { Instruments = [new("probe", 1, 5)] },
            asked with { Bound = Bound.Unstated, Count = 2 },
        ];
        var problem = problems[random.Next(problems.Length)];

        var design = new Planner().Answer(problem).Design;

        var variances = KrigingVariances(kernel, places, design.Precisions, Identity(Places));
        var error = problem.Bound.IsStated ? variances.Max() / 0.6 : variances.Average();
        Assert.True(design.MeetsBound, design.Reason);
        Near(error / (design.Scale ?? 1), design.Ratio, 1e-4);
    });

    [Fact]
    public void Answer_ABoundFarAboveTheFieldsVariance_StillNeedsASensor()
    {
        var prior = Prior.FromKernel(new(KernelShape.Exponential, 1, 0.3, 0), Kriging.Scattered(new Random(1), Places));

        var design = Exact.Design(new(prior, Bound.Variance(1e9)));

        Near(1e-9, design.Cost, 1e-4);
    }

    [Fact]
    public void Answer_TargetsThatAreNearlyContrasts_HasTheErrorOfOrdinaryKriging() => ForAll(60, random =>
    {
        var places = Kriging.Scattered(random, Places);
        var kernel = new Kernel(KernelShape.Exponential, 1, 0.3, 0);
        var weights = random.Noise(2, Places);
        weights.SetColumn(0, weights.Column(0) - weights.RowSums() + Math.Pow(10, -random.Next(1, 7)));
        var priors = (weights * Kriging.Covariance(kernel, places) * weights.Transpose()).Diagonal();
        var isMean = random.Next(2) == 0;
        double Size(Vector<double> variances) => isMean ? variances.Average() : variances.Max();
        var limit = Size(priors) * (0.5 + random.NextDouble());
        var bound = isMean ? Bound.MeanVariance(limit) : Bound.Variance(limit);
        var problem = new DesignProblem(Prior.FromKernel(kernel, places), bound) { Targets = Targets.Weighted(weights) };

        var design = new Planner().Answer(problem).Design;

        Assert.Equal(DesignStatus.Optimal, design.Status);
        Near(limit, Size(Values(KrigingVariances(kernel, places, design.Precisions, weights))), 2e-4);
    });

    [Theory]
    [InlineData(Places)]
    [InlineData(Limits.WholePlaces + 1)]
    public void Variances_OfOneRoughSensor_AreItsNoise(int count)
    {
        var prior = Prior.FromKernel(new(KernelShape.Exponential, 1e-8, 0.3, 0), Kriging.Scattered(new Random(1), count));
        var precisions = Lists.Of(count, place => place == 2 ? 0.25 : 0);

        var estimate = new Estimator(new(prior, Bound.Unstated), precisions).Estimate(new double[count]);

        Near(4, Posterior.Variances(prior, precisions)[0], 1e-4);
        Near(2, estimate.Deviations[0], 1e-4);
    }

    private static double[] KrigingVariances(Kernel kernel, Coordinates places, IReadOnlyList<double> precisions, Matrix<double> targets)
    {
        var read = Lists.Where(Places, place => precisions[place] > 0);
        var noises = Matrix<double>.Build.DenseOfDiagonalArray(Array.ConvertAll(read, place => 1 / precisions[place]));
        var inverse = (Kriging.Covariance(kernel, places, read) + noises).Inverse();
        var cross = Kriging.Covariance(kernel, places, read, Lists.Indices(Places));
        return Lists.Of(targets.RowCount, index =>
        {
            var target = targets.Row(index);
            var weights = inverse * cross * target;
            var ofTheMean = Math.Pow(target.Sum() - weights.Sum(), 2) / inverse.RowSums().Sum();
            return (target * Kriging.Covariance(kernel, places) * target) - (weights * cross * target) + ofTheMean;
        });
    }
}
