using Acuity.Numerics;

namespace Acuity.Tests.Fields;

public class RepeatTests
{
    private const int Surveyed = 40;
    private const int NewPlaces = 10;

    private static readonly Kernel Truth = new(KernelShape.Exponential, 16, 0.25, 4);

    [Fact]
    public void Answer_AnySamplesPastedAgain_IsTheAnswerWithout() => ForAll(12, random =>
    {
        var (values, places) = Survey(random);
        int[] again = [.. Lists.Of(random.Next(1, 2 * Surveyed), _ => random.Next(Surveyed))];
        var kernel = random.Next(3) == 0 ? Truth : null;
        var bound = random.Next(2) == 0 ? Bound.Variance(5) : Bound.MeanVariance(1.2);
        Answer Ask(JointPrior prior) =>
            new Planner().Answer(new DesignProblem(prior, bound) { MaxPrecisions = [4] }, new() { Validate = true });
        var once = Ask(Prior.FromSurvey(values, places, kernel));

        var answer = Ask(Prior.FromSurvey([.. values, .. values.Pick(again)], WithRepeats(places, again, () => 0), kernel));

        Assert.Equal(once.Design.Status, answer.Design.Status);
        Near(once.Design.Cost, answer.Design.Cost, 1e-5);
        Near(once.Validation?.Ratio ?? 0, answer.Validation?.Ratio ?? 0, 1e-5);
        Histories.Says(answer.Warnings, "Some samples repeat another", "counts as one sample");
    });

    [Fact]
    public void FromSurvey_EachPlaceSampledSeveralTimesWithDriftAndScatter_PromisesNewPlacesNoLess() => ForAll(20, random =>
    {
        var (values, places) = Survey(random);
        int[] again = [.. Enumerable.Repeat(Lists.Indices(Surveyed), random.Next(1, 12)).SelectMany(all => all)];
        double Noise(double size) => size * random.Noise(1, 1)[0, 0];
        double[] repeated = [.. values, .. again.Select(place => values[place] + Noise(0.1))];

        var variance = MeanAtNewPlaces(Prior.FromSurvey(repeated, WithRepeats(places, again, () => Noise(0.001))));

        Assert.InRange(variance / MeanAtNewPlaces(Prior.FromSurvey(values, places)), 0.95, 1.1);
    });

    [Fact]
    public void FromSurvey_TwoSamplesAtOnePointThatDisagree_KeepTheirOwnValues()
    {
        var (values, places) = Survey(new Random(1));
        var problem = new DesignProblem(Prior.FromSurvey([.. values, values[0] + 8], WithRepeats(places, [0], () => 0)), Bound.Unstated);
        double[] readings = [.. values, values[0] + 8, .. new double[NewPlaces]];

        var estimates = new Estimator(problem, Lists.Of(readings.Length, problem.InstalledPrecision)).Estimate(readings).Values;

        Near(8, estimates[Surveyed] - estimates[0], 1e-3);
    }

    [Fact]
    public void FromStations_EachStationListedTwice_FitsAndValidatesAsWithEachOnce()
    {
        var random = new Random(2);
        var places = Kriging.Scattered(random, Surveyed + NewPlaces);
        var rows = Kriging.Rows(random, Truth, places, 100).SubMatrix(0, 100, 0, Surveyed);
        var once = Prior.FromStations(rows, places);

        var twice = Prior.FromStations(rows.Append(rows), WithRepeats(places, Lists.Indices(Surveyed), () => 0));

        static double LeftOut(JointPrior prior) => new KernelCrossValidation((FieldSource)prior.Source, Unlimited()).Mean;
        Near(once.Kernel!.Nugget, twice.Kernel!.Nugget, 1e-6);
        Near(LeftOut(once), LeftOut(twice), 1e-6);
    }

    [Fact]
    public void FromSurvey_TooFewPlacesBesideTheirRepeats_IsRefused()
    {
        var (values, places) = Survey(new Random(1));
        int[] twice = [0, 1, 2, 3, 4, 5, 0, 1, 2, 3, 4, 5];
        var drifted = places.Pick(twice) with { X = [.. twice.Select((place, k) => places.X[place] + (1e-4 * k))] };

        Refused(() => Prior.FromSurvey(values.Pick(twice), drifted), "has values at 6 places");
    }

    private static (double[] Values, Coordinates Places) Survey(Random random)
    {
        var places = Kriging.Scattered(random, Surveyed + NewPlaces);
        return (Kriging.Rows(random, Truth, places, 1).Row(0).ToArray()[..Surveyed], places);
    }

    /// <summary>The surveyed places, then some of them again, and then the new ones.</summary>
    private static Coordinates WithRepeats(Coordinates places, int[] again, Func<double> drift)
    {
        double[] Extended(IReadOnlyList<double> axis) =>
            [.. axis.Take(Surveyed), .. again.Select(place => axis[place] + drift()), .. axis.Skip(Surveyed)];
        return places with { X = Extended(places.X), Y = Extended(places.Y) };
    }

    private static double MeanAtNewPlaces(JointPrior prior)
    {
        var installed = Lists.Of(prior.SensorCount, new DesignProblem(prior, Bound.Unstated).InstalledPrecision);
        return Posterior.Variances(prior, installed).TakeLast(NewPlaces).Average();
    }
}
