namespace Acuity.Design;

/// <summary>A Gaussian process on some places, each a state and a sensor. Some may have a history or a surveyed value.</summary>
internal sealed record FieldSource : ErrorModelSource, IValidatorSource
{
    /// <summary>How far any promise for a new place goes.</summary>
    public const string OnAverage = "on average over places, not at each";

    // A variogram has so many bins of equally many pairs. Of more stations than this, so many are taken, evenly from their list.
    private const int Bins = 15;
    private const int MostStationsInAVariogram = 600;

    public FieldSource(KernelUse kernel)
        : base(ErrorModel: null) => KernelUse = kernel;

    public Kernel Kernel => KernelUse!.Kernel;

    public override Coordinates Places => KernelUse!.Places;

    /// <summary>F, with one row a station, so that F Fᵀ is the mean product of the stations' values about their common mean.</summary>
    public Matrix<double>? Scatter { get; init; }

    /// <summary>For a history: the prior of its stations alone.</summary>
    public JointPrior? History { get; init; }

    /// <summary>For a kernel alone: the field's mean, where it is known.</summary>
    public double? Mean { get; init; }

    public int Count => Places.X.Count;

    /// <summary>The number of places with no readings.</summary>
    public int NewPlaces => Count - Stations.Length - RepeatedSamples.Count;

    /// <summary>Whether the mean is an unknown constant, as in ordinary kriging.</summary>
    public bool HasUnknownMean => History is null && Mean is null;

    public override string Noun => "place";

    public override string Caveat => NewPlaces switch
    {
        0 => "That covers the surveyed places alone: `candidates` or a `region` add others.",
        _ when Stations.Length == 0 => "That rests on the given kernel alone.",
        var others => $"At the {Wording.Count(others, "place")} with no readings, that figure rests on a kernel. It holds {OnAverage}.",
    };

    public override string Basis
    {
        get
        {
            var stations = Wording.Count(Stations.Length, History is null ? "surveyed place" : "station");
            var others = Wording.Count(NewPlaces, "other place");
            var basis = this switch
            {
                { History: { } history } =>
                    $"The figures at {stations} rest on their readings{Shrunk(history)}. Those at {others} rest on the kernel too.",
                { Survey: not null } when NewPlaces == 0 => $"The field is known at {stations}.",
                { Survey: not null } => $"The field is known at {stations}. Every figure for {others} rests on the kernel.",
                { Mean: { } mean } => Invariant($"Every figure rests on the kernel and a mean of {mean:G6}, and none on readings."),
                _ => "Every figure rests on the kernel, and none on readings. The field's mean is taken as an unknown constant.",
            };
            return $"{basis} {KernelUse}";
        }
    }

    /// <summary>The stations that repeat no other, with their rows of the scatter.</summary>
    public (Coordinates Places, Dense Scatter) Distinct() => Repeats.Without(Places.Pick(Stations), Dense.Of(Scatter!));

    /// <summary>Where each place counts as lying: a repeated sample at the point of the first.</summary>
    public Coordinates PointsOfThePlaces() =>
        RepeatedSamples.Count == 0 ? Places : Places.Pick(Lists.Of(Count, place => RepeatedSamples.GetValueOrDefault(place, place)));

    public DesignValidator Validator(ValidationRequest request) => new LeaveOneOutValidator(request);

    public override void Check(DesignProblem problem)
    {
        Require.That(
            problem.Bound.Kind != BoundKind.FractionOfPrior || !HasUnknownMean,
            "bound.fractionOfPrior",
            $"has no meaning for a field whose mean is unknown, since its prior has no bounds. Give a covariance or a variance");
        base.Check(problem);
    }

    /// <summary>Half the mean squared difference between two stations, against their distance.</summary>
    public override (double Distance, double Semivariance)[] Variogram()
    {
        if (Stations.Length < 2)
        {
            return [];
        }

        var taken = Lists.Evenly(Stations.Length, MostStationsInAVariogram);
        var distances = Distances.Of(Places.Pick(Stations.Pick(taken)), Kernel);
        var products = Product.Outer(Dense.Of(Scatter!).PickRows(taken));
        var pairs =
            from j in Enumerable.Range(0, taken.Length)
            from i in Enumerable.Range(0, j)
            select (Distance: distances.Between(i, j), Semivariance: ((products[i, i] + products[j, j]) / 2) - products[i, j]);
        var ordered = pairs.OrderBy(pair => pair.Distance).ToArray();
        var bins = ordered.Chunk((ordered.Length + Bins - 1) / Bins);
        return [.. bins.Select(bin => (bin.Average(pair => pair.Distance), bin.Average(pair => pair.Semivariance)))];
    }

    private static string Shrunk(JointPrior history) => history switch
    {
        { Source.KernelUse.Weight: { } weight } => Invariant($", shrunk towards a kernel with a weight of {weight:G3}"),
        { Shrinkage: > 0 } => Invariant($", shrunk towards the diagonal with a weight of {history.Shrinkage:G3}"),
        _ => "",
    };
}
