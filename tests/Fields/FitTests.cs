using Acuity.Numerics;

namespace Acuity.Tests.Fields;

/// <summary>Fitting a kernel, shrinking towards it, and what leaving stations out says of it.</summary>
public class FitTests
{
    private static readonly Kernel Truth = new(KernelShape.Exponential, 2, 0.4, 0.1);

    [Fact]
    public void Fit_TheKnownWorld_ApproachesTheTruthAsStationsAreAdded()
    {
        (double Length, double Nugget) Errors(int stations)
        {
            var kernels = Lists.Of(3, seed => new World(stations, seed).FittedKernel(300));
            return (
                kernels.Average(kernel => Math.Abs(kernel.Length - World.Range)),
                kernels.Average(kernel => Math.Abs((kernel.Nugget / kernel.Sill) - World.NuggetOfNewPlaces)));
        }

        var (few, many) = (Errors(12), Errors(170));
        Assert.InRange(many.Length, 0, Math.Min(0.06, few.Length / 3));
        Assert.InRange(many.Nugget, 0, Math.Min(0.02, few.Nugget / 3));
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(false, 4)]
    [InlineData(true, 4)]
    public void Fit_AFieldInBands_FindsItsStretch(bool isGeographic, double stretch)
    {
        var random = new Random(1);
        var places = Kriging.Scattered(random, 41);
        var stretched = places with { Y = [.. places.Y.Select(y => stretch * y)] };
        var rows = Kriging.Rows(random, new(KernelShape.Matern32, 1, 1, 0.01), stretched, 200);
        var kernel = Prior.FromStations(rows.RemoveColumn(40), places with { IsGeographic = isGeographic }).Kernel!;
        Assert.Equal((KernelShape.Matern32, stretch), (kernel.Shape, kernel.Stretch));
        Near(isGeographic ? 111.2 : 1, kernel.Length, 0.3);
    }

    [Fact]
    public void Fit_MovedAcrossTheDateLine_GivesTheSameKernel()
    {
        var random = new Random(1);
        var places = Kriging.Scattered(random, 16) with { IsGeographic = true };
        var rows = Kriging.Rows(random, new(KernelShape.Exponential, 1, 50, 0.1), places, 100).RemoveColumn(15);
        var moved = places with { X = [.. places.X.Select(x => Math.IEEERemainder(x + 179.5, 360))] };
        var (here, there) = (Prior.FromStations(rows, places), Prior.FromStations(rows, moved));
        Near(Posterior.Covariance(here, new double[16]), Posterior.Covariance(there, new double[16]), 1e-6);
    }

    [Fact]
    public void Fit_StationsWhoseMeansDiffer_PromisesThatTooOfANewPlace()
    {
        var random = new Random(1);
        var places = Kriging.Scattered(random, 31);
        var means = random.Noise(1, 30);
        var rows = Kriging.Rows(random, Truth, places, 100).RemoveColumn(30).MapIndexed((_, j, value) => value + (3 * means[0, j]));
        var variance = Posterior.Variances(Prior.FromStations(rows, places), Lists.Of(31, place => place < 30 ? 1e6 : 0))[30];
        Assert.InRange(variance, 5, 18);
    }

    [Fact]
    public void LeftOut_EveryStation_IsKrigedFromTheOthers()
    {
        var random = new Random(1);
        var places = Kriging.Scattered(random, 9);
        var values = random.Noise(9, 3);
        Assert.All(LeaveOneOut.Each(Truth, places, Dense.Of(values)).Index(), each =>
        {
            var (weights, variances) = Kriging.Ordinary(Truth, places, Lists.Where(9, station => station != each.Index));
            var errors = values.Row(each.Index) - (weights.Row(each.Index) * values.RemoveRow(each.Index));
            Near(errors * errors, each.Item.Real, 1e-7);
            Near(variances[each.Index], each.Item.Promised, 1e-7);
        });
    }

    [Theory]
    [InlineData(6, 60)]
    [InlineData(25, 1)]
    public void SafetyFactor_OfAHistoryOrASurvey_CoversMostHiddenPlaces(int stations, int rows)
    {
        var covered = Lists.Indices(25).Average(seed =>
        {
            var random = new Random(seed);
            var places = Kriging.Scattered(random, stations + 20);
            var values = Kriging.Rows(random, Truth, places, rows);
            var seen = values.SubMatrix(0, rows, 0, stations);
            var prior = rows == 1 ? Prior.FromSurvey([.. seen.Row(0)], places) : Prior.FromStations(seen, places);
            using var context = Unlimited();
            var safety = new KernelCrossValidation((FieldSource)prior.Source, context).SafetyFactor(0.9);

            var later = rows == 1 ? values : Kriging.Rows(random, Truth, places, rows);
            var problem = new DesignProblem(prior, Bound.Variance(1));
            var estimator = new Estimator(problem, Lists.Of(stations + 20, place => place < stations ? 1e6 : 0));
            var estimates = later.EnumerateRows().Select(row => estimator.Estimate([.. row])).ToArray();
            double Score(int row, int place) => (later[row, place] - estimates[row].Values[place]) / estimates[row].Deviations[place];
            double Ratio(int place) => Lists.Indices(rows).Average(row => Math.Pow(Score(row, place), 2));
            return Enumerable.Range(stations, 20).Count(place => Ratio(place) <= safety) / 20.0;
        });
        Assert.InRange(covered, 0.85, 0.99);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void Shrinkage_TowardsAKernel_HelpsAShortHistoryMoreThanTheDiagonalDoes(double gaps)
    {
        var world = new World(40, seed: 1);
        var rows = world.WithRandomGaps(world.Rows(25), gaps);
        var precisions = Lists.Of(40, station => station < 15 ? World.Cap : 0);
        double Error(JointPrior prior) => world.TrueVariances(prior, precisions).Average();
        var shrunk = Prior.FromStations(rows, world.Places);
        Assert.InRange(Error(shrunk), 0, 0.9 * Error(Prior.FromReadings(rows, null, new() { Shrinkage = null })));
        Assert.InRange(shrunk.Source.KernelUse!.Weight!.Value, 0.3, 1);
    }

    [Fact]
    public void Shrinkage_OfALongHistoryThatIsNoKernel_KeepsItsCovariance()
    {
        var random = new Random(1);
        var rows = random.Noise(2000, 8) * random.Definite(8);
        Assert.Equal(0.02, Prior.FromStations(rows, Kriging.Scattered(random, 8)).Source.KernelUse!.Weight);
    }

    [Fact]
    public void Validate_AHistoryShrunkTowardsAKernel_ShrinksEachResampleAndSoTellsTheTrueError()
    {
        var world = new World(20, seed: 2);
        var prior = Prior.FromStations(world.Rows(30), world.Places);
        var problem = new DesignProblem(prior, Bound.MeanVariance(0.25)) { MaxPrecisions = [25] };
        var answer = new Planner().Answer(problem, new() { Validate = true });
        var truth = world.TrueVariances(problem.Prior, answer.Design.Precisions).Average() / 0.25;
        Assert.InRange(truth, answer.Validation!.Lower!.Value, answer.Validation.Upper!.Value);
        Assert.Contains("resamples", answer.Validation.Note);

        var resample = new SampleRows((SampleSource)problem.Prior.Source).Estimate(Lists.Indices(15), problem.Prior).Source.KernelUse!;
        Assert.Equal(problem.Prior.Source.KernelUse!.Weight, resample.Weight);
        Assert.NotEqual(problem.Prior.Kernel, resample.Kernel);
    }
}
