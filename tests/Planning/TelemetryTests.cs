using System.Diagnostics.Metrics;
using Acuity.Pruning;

namespace Acuity.Tests.Planning;

public class TelemetryTests
{
    private static readonly DesignProblem Problem = Tiny.Problem(Bound.Variance(0.36)) with { MaxPrecisions = [25] };

    [Fact]
    public void Cost_OfAnyQuestion_IsRecordedOnceAndIsThatOfTheAnswer()
    {
        var shop = Problem with { Instruments = [new("a", 0.2, 10)] };
        Func<SensorDesign>[] requests =
        [
            () => Exact.Design(Problem with { Budget = 5 }),
            () => new NetworkDesigner(Exact).Design(shop),
            () => new NetworkDesigner(Exact).Design(Problem with { Count = 2 }),
            () => new SearchPruning().Prune(Problem, Exact).Design,
            () => new Planner().Answer(shop, new PlanOptions { Calibrate = true }).Design,
        ];
        Assert.All(requests, request =>
        {
            var (design, costs) = Costs(request);
            Assert.Equal([design.Cost], costs);
        });
        Assert.Empty(Costs(() => Exact.Design(Problem.AtScale(1e-3))).Costs);
    }

    [Fact]
    public void Histograms_EachAdvisesItsBuckets()
    {
        // The histograms of a design and those of a loop are each made on first use.
        var scenario = Letkf.Lorenz(8, new EnsembleTransformFilter());
        var loop = new SensingLoop(scenario, prior => new(prior, Bound.Variance(0.05)), Exact, new Random(1));
        loop.Assimilate([.. loop.Plan().Forecast.MeasurementMean]);
        List<int?> buckets = [];
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Name == "Acuity" && instrument is not Counter<long>)
            {
                var ofDoubles = (instrument as Histogram<double>)?.Advice?.HistogramBucketBoundaries?.Count;
                buckets.Add(ofDoubles ?? (instrument as Histogram<int>)?.Advice?.HistogramBucketBoundaries?.Count);
            }
        };
        listener.Start();
        Assert.Equal(7, buckets.Count(count => count > 5));
    }

    /// <summary>Other tests design at the same time, on other threads.</summary>
    private static (SensorDesign Design, List<double> Costs) Costs(Func<SensorDesign> request)
    {
        List<double> costs = [];
        var thread = Environment.CurrentManagedThreadId;
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Name == "acuity.design.cost")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<double>((_, cost, _, _) =>
        {
            if (Environment.CurrentManagedThreadId == thread)
            {
                costs.Add(cost);
            }
        });
        listener.Start();
        return (request(), costs);
    }
}
