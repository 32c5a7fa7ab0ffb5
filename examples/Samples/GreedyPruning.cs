using Acuity.Design;

namespace Acuity.Samples;

/// <summary>Adds the sensor that helps most until the bound is met, and then designs on those.</summary>
internal sealed class GreedyPruning : IPruningStrategy
{
    public PrunedDesign Prune(
        DesignProblem problem,
        IDesigner designer,
        PruningOptions? options = null,
        IProgress<PruningStep>? progress = null,
        CancellationToken cancellation = default)
    {
        var network = SensorNetwork.Of(problem);
        var caps = Enumerable.Range(0, problem.Prior.SensorCount).Select(problem.MaxPrecision).ToArray();
        var open = network.Candidates.ToList();
        while (!network.MeetsBound && open.Count > 0)
        {
            var excesses = network.ExcessesWith(caps, level: 1);
            var best = open.MinBy(sensor => excesses[sensor]);
            open.Remove(best);
            network = network.With(best, caps[best]);
        }

        var design = designer.Design(problem.RestrictedTo(network.Sensors), null, cancellation);
        var step = new PruningStep(design.UsedSensors.Count, design.Cost, [], []);
        return new PrunedDesign { Design = design, History = [step], StopReason = "Greedy choice has ended." };
    }
}
