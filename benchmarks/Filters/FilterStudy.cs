using Acuity.Filters;
using Acuity.Models;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Acuity.Benchmarks;

/// <summary>The paper's open question: does an EnKF or a UKF need more precision for the same true accuracy?</summary>
internal static class FilterStudy
{
    private const string Paper = "examples/paper/enkf-q1.json";

    private static readonly string[] Filters =
    [
        "enkf:members=21", "enkf:members=41", "enkf:members=41:inflation=1.1", "enkf:members=41:inflation=1.3", "enkf:members=100",
        "enkf:members=1000", "enkf:members=1000:inflation=1.1", "ukf:alpha=0.001", "ukf:alpha=0.7", "ukf:alpha=1",
    ];

    // The mild problem has a tenth of the paper's forecast, a twentieth of its covariance and bound, and no sigmoid.
    private const int MildSubsteps = 2;
    private const double MildSpread = 0.05;

    /// <summary>Each seed draws other members, for the ensembles and for the true error.</summary>
    public static void Run(int seeds)
    {
        var file = ProblemFile.Load(Paper);
        var filters = Filters.ToDictionary(name => name, file.FindFilter);
        var scenario = file.Scenario!;
        Compare("The paper's problem", file.Problem, scenario, filters, seeds);

        var size = scenario.Start.Mean.Count;
        var mild = scenario with
        {
            Model = new(Dynamics.Lorenz96(size, substeps: MildSubsteps), Devices.Identity(size)),
            Start = scenario.Start with { Factor = Math.Sqrt(MildSpread) * scenario.Start.Factor },
        };
        Compare("A mild problem", file.Problem.Scaled(MildSpread), mild, filters, seeds);
    }

    private static void Compare(string name, DesignProblem problem, Scenario scenario, Dictionary<string, IFilter> filters, int seeds)
    {
        var comparisons = Enumerable.Range(1, seeds)
            .Select(seed => new Planner().CompareFilters(problem, scenario, filters, new() { Seed = seed }));
        Clock.Head(name, "Claimed cost", "True ratio", "Seeds that calibrate", "Calibrated cost");
        foreach (var ofOne in comparisons.SelectMany(comparison => comparison.Filters).GroupBy(result => result.Filter))
        {
            Clock.Row(
                ofOne.Key,
                Interval(ofOne.Select(result => result.Cost)),
                Interval(ofOne.Select(result => result.TrueRatio)),
                Invariant($"{ofOne.Count(result => result.CalibratedCost is not null)}"),
                Interval(ofOne.Select(result => result.CalibratedCost)));
        }
    }

    /// <summary>The geometric mean of the figures that there are, with its 95% interval unless all are the same.</summary>
    private static string Interval(IEnumerable<double?> figures)
    {
        double[] logarithms = [.. figures.OfType<double>().Select(figure => Math.Log(figure))];
        string Shown(double offset) => Wording.Rounded(Math.Exp(logarithms.Mean() + offset), digits: 3);
        if (logarithms.Length < 2)
        {
            return logarithms.Length == 0 ? "" : Shown(0);
        }

        var quantile = StudentT.InvCDF(0, 1, logarithms.Length - 1, 0.975);
        var margin = quantile * logarithms.StandardDeviation() / Math.Sqrt(logarithms.Length);
        return Shown(-margin) == Shown(margin) ? Shown(0) : $"{Shown(0)} ({Shown(-margin)} to {Shown(margin)})";
    }
}
