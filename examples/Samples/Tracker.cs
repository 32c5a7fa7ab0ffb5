using Acuity.Backends.InteriorPoint;
using Acuity.Design;
using Acuity.Filters;
using Acuity.Models;
using MathNet.Numerics.Distributions;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Acuity.Samples;

/// <summary>The window at which to stop, and the file in which the loop is kept from one run to the next.</summary>
internal sealed record TrackerSettings(int Windows, string? Checkpoint);

/// <summary>A service on the generic host that tracks a cart, with readings that come late, not at all, or worse than planned.</summary>
internal sealed class Tracker(IDesigner designer, LoopOptions options, TrackerSettings settings, IHostApplicationLifetime lifetime)
    : BackgroundService
{
    private readonly SimulatedCart cart = new();
    private readonly List<double> errors = [];

    public StateEstimate? Estimate { get; private set; }

    public double RootMeanSquareError => Math.Sqrt(errors.Average(error => error * error));

    public static async Task<Tracker> RunAsync(TrackerSettings settings)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Services.AddLogging().AddAcuity().AddInteriorPoint().AddSingleton(settings).AddSingleton<Tracker>();
        builder.Services.AddHostedService(provider => provider.GetRequiredService<Tracker>());
        using var host = builder.Build();
        var tracker = host.Services.GetRequiredService<Tracker>();
        await host.RunAsync();
        await tracker.ExecuteTask!;
        return tracker;
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.Run(() => Track(stoppingToken), CancellationToken.None);

    private void Track(CancellationToken stopping)
    {
        var loop = SensingLoop.Create(
            new Scenario(SimulatedCart.Model, SimulatedCart.Start, new StochasticEnsembleFilter(new() { Members = 60 })),
            window => new DesignProblem(window.Forecast.Prior, Bound.Variance(0.5)) { Targets = Targets.Of(0), MaxPrecisions = [20] },
            designer,
            options with { Seed = 1 });
        if (File.Exists(settings.Checkpoint))
        {
            loop.Restore(settings.Checkpoint);
        }

        while (loop.Cycles < settings.Windows && !stopping.IsCancellationRequested)
        {
            // Readings that come late make a window of two steps, and nothing can be read at its first.
            var plan = loop.PlanSteps(SimulatedCart.IsLate(loop.Cycles) ? 2 : 1, CancellationToken.None);
            plan = plan.Forecast.Prior.Steps > 1 ? loop.Replan(unavailable: [0, 1], CancellationToken.None) : plan;
            var (readings, precisions) = cart.Read(plan);
            Estimate = loop.Assimilate(readings, precisions);
            errors.Add(Estimate.Mean[0] - cart.PositionAt(Estimate.Step));
        }

        if (settings.Checkpoint is not null)
        {
            loop.Save(settings.Checkpoint);
        }

        lifetime.StopApplication();
    }
}

/// <summary>Stands in for the world: a cart that is pushed about, and two rangefinders that do not always do as they are told.</summary>
internal sealed class SimulatedCart
{
    private const double Push = 0.1;
    private const double MissingShare = 0.1;
    private const double DegradedShare = 0.1;

    private readonly Random pushes = new(7);
    private readonly List<(double Position, double Speed)> course = [(0, 1)];

    public static StateSpaceModel Model { get; } = new(
        Dynamics.From(2, (_, x, push) => [x[0] + x[1], x[1] + push[0]], Matrix<double>.Build.Dense(1, 1, Push)),
        Devices.From(2, x => [x[0], x[0] + x[1]]));

    public static StateEstimate Start { get; } = Gaussian.Estimate(
        Vector<double>.Build.Dense([0, 1]), Matrix<double>.Build.DenseIdentity(2));

    public static bool IsLate(int window) => window % 13 == 12;

    public double PositionAt(int step)
    {
        while (course.Count <= step + 1)
        {
            var (position, speed) = course[^1];
            course.Add((position + speed, speed + Normal.Sample(pushes, 0, Math.Sqrt(Push))));
        }

        return course[step].Position;
    }

    public (double[] Readings, double[] Precisions) Read(WindowPlan plan)
    {
        var luck = new Random(plan.Cycle);
        var precisions = plan.Precisions.Select(planned => luck.NextDouble() < DegradedShare ? planned / 4 : planned).ToArray();
        var readings = new double[precisions.Length];
        for (var sensor = 0; sensor < readings.Length; sensor++)
        {
            // The second rangefinder looks one step ahead.
            var truth = PositionAt(plan.Forecast.Step + (sensor % 2));
            var arrives = precisions[sensor] > 0 && luck.NextDouble() >= MissingShare;
            readings[sensor] = arrives ? Normal.Sample(luck, truth, 1 / Math.Sqrt(precisions[sensor])) : double.NaN;
        }

        return (readings, precisions);
    }
}
