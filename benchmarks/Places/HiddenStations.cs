using Acuity.Numerics;
using Acuity.Pruning;

namespace Acuity.Benchmarks;

/// <summary>Hides half of the stations of real sets, and scores the estimates there on rows that fitted nothing.</summary>
internal static class HiddenStations
{
    private const int Splits = 40;
    private const int RandomChoices = 10;
    private const double Confidence = 0.9;

    // The sensors' noise variance is this share of the kernel's, which is as good as none.
    private const double NoiseShare = 1e-6;

    // What must hold of each set.
    private const double LeastHonesty = 0.65;
    private const double MostHonesty = 1.4;
    private const double LeastCovered = 0.8;
    private const double MostOverThePrototype = 1.03;

    /// <param name="stretches">See <see cref="Split.Of"/>. With 2, the later half of the rows is scored.</param>
    /// <param name="sets">Folders with survey.csv, or with stations.csv and the readings.</param>
    /// <returns>Whether every target is met.</returns>
    public static bool Run(int stretches, string[] sets)
    {
        using var prototype = new Prototype();
        Clock.Head(
            "Data",
            "Real over promised",
            "The prototype's",
            "Within the safety factor",
            "The prototype's",
            "Error over the prototype's",
            "With a quarter more sites",
            "Over random sites",
            "Over spread sites");
        return sets.Select(set => Run(prototype, stretches, set)).ToList().TrueForAll(isMet => isMet);
    }

    private static bool Run(Prototype prototype, int stretches, string set)
    {
        var (rows, places) = Read(set);
        var splits = Lists.Of(Splits, seed => Split.Of(rows, places, stretches, new Random(seed)));
        var predictions = splits.AsParallel().AsOrdered().Select(Predict).ToArray();
        var ours = Lists.Of(Splits, k => Score.Of(splits[k], predictions[k]));
        var theirs = Array.ConvertAll(splits, split => Score.Of(split, prototype.Predict(split)));
        var random = Lists.Of(Splits, k => WithRandomSites(splits[k], predictions[k], new Random(k))).Average();
        var spread = Lists.Of(Splits, k => WithSpreadSites(splits[k], predictions[k])).Average();

        var honesty = Clock.Median(ours.Select(score => score.Honesty));
        var covered = ours.Average(score => score.Covered);
        var before = Math.Sqrt(ours.Average(score => score.Before) / theirs.Average(score => score.Before));
        var error = ours.Average(score => score.After);
        var after = Math.Sqrt(error / theirs.Average(score => score.After));
        Clock.Row(
            new DirectoryInfo(set).Name,
            $"{honesty:F2}",
            $"{Clock.Median(theirs.Select(score => score.Honesty)):F2}",
            $"{100 * covered:F0}%",
            $"{100 * theirs.Average(score => score.Covered):F0}%",
            $"{before:F3}",
            $"{after:F3}",
            $"{Math.Sqrt(error / random):F2}",
            $"{Math.Sqrt(error / spread):F2}");
        return honesty is >= LeastHonesty and <= MostHonesty && covered >= LeastCovered && Math.Max(before, after) <= MostOverThePrototype;
    }

    private static (Dense Rows, Coordinates Places) Read(string set)
    {
        var survey = Path.Combine(set, "survey.csv");
        if (File.Exists(survey))
        {
            var table = Dense.Of(TableFile.Read(survey).Values);
            return (table.ColumnsFrom(2).Transpose(), new Coordinates(table.Column(0).ToArray(), table.Column(1).ToArray(), false));
        }

        // The stations are listed in the order of the readings' columns, as name, lat and lon.
        var stations = Dense.Of(TableFile.Read(Path.Combine(set, "stations.csv"), options: new() { Labels = true }).Values);
        var readings = TableFile.Read(Directory.GetFiles(set, "readings.*").Single(), TableKind.Readings);
        return (Dense.Of(readings.Values), new Coordinates(stations.Column(1).ToArray(), stations.Column(0).ToArray(), true));
    }

    private static Prediction Predict(Split split)
    {
        var prior = split.Known.Rows == 1
            ? Prior.FromSurvey(split.Known.Values.ToArray(), split.Places)
            : Prior.FromStations(split.Known.ToMatrix(), split.Places);
        var cap = 1 / (NoiseShare * prior.Kernel!.Sill);
        var problem = new DesignProblem(prior, Bound.MeanVariance(prior.Kernel.Sill))
        {
            MaxPrecisions = [cap],
            Installed = Lists.Of(split.Count, place => place < split.Stations ? cap : 0),
            Count = split.Further,
        };

        // This is the planner's search without its proof, which takes most of the time here and seldom changes the choice.
        var design = new NetworkDesigner(new Designer(new InteriorPointBackend())).Design(problem);
        using var context = SolveContext.Cancellable(CancellationToken.None);
        var safety = new KernelCrossValidation((FieldSource)prior.Source, context).SafetyFactor(Confidence);
        var covariance = Product.Outer(Dense.Of(prior.StateFactor)).ToMatrix();
        return new Prediction([.. prior.StateMeans!], covariance, safety, [.. design.UsedSensors]);
    }

    private static double WithRandomSites(Split split, Prediction prediction, Random random)
    {
        var order = Lists.Indices(split.Count);
        double Once(int _)
        {
            random.Shuffle(order.AsSpan(split.Stations));
            return Score.ErrorWith(split, prediction, order[..(split.Stations + split.Further)]);
        }

        return Lists.Of(RandomChoices, Once).Average();
    }

    private static double WithSpreadSites(Split split, Prediction prediction)
    {
        var stations = Lists.Indices(split.Stations);
        return Score.ErrorWith(split, prediction, [.. stations, .. new Distances(split.Places).Spread(stations, split.Further)]);
    }

    /// <param name="Honesty">The real over the promised mean variance at the hidden places.</param>
    /// <param name="Covered">The share of them within the safety factor.</param>
    /// <param name="Before">Their real mean variance.</param>
    /// <param name="After">The same for those that are left once the chosen sites are added.</param>
    private sealed record Score(double Honesty, double Covered, double Before, double After)
    {
        public static Score Of(Split split, Prediction prediction)
        {
            var errors = prediction.Errors(split, Lists.Indices(split.Stations));
            var real = errors.Average(error => error.Real);
            var covered = errors.Count(error => error.Real <= prediction.SafetyFactor * error.Promised);
            var after = ErrorWith(split, prediction, prediction.Chosen);
            return new Score(real / errors.Average(error => error.Promised), (double)covered / errors.Length, real, after);
        }

        public static double ErrorWith(Split split, Prediction prediction, int[] sensors) =>
            prediction.Errors(split, sensors).Average(error => error.Real);
    }
}
