namespace Acuity.Pruning;

/// <summary>
/// The temperature and the weight of price for a chain of about so many steps and picks. Both adapt, so that no problem needs tuning. A
/// choice has the energy excess + weight·price, and is drawn with a chance in proportion to exp(−energy/temperature).
/// </summary>
internal sealed class CoolingSchedule(double steps, int picks)
{
    // The temperature is held where a certain share of the steps go uphill. At first that is a least share, and so many more steps in each
    // round of the picks, since a small choice must change as a whole and soon recovers. By the end it has fallen to a part of that.
    private const double LeastUphillShare = 0.05;
    private const double UphillStepsPerRound = 1.8;
    private const double MostUphillShare = 0.3;
    private const double PartAtTheEnd = 0.4;

    // The weight is held where this share of the choices overspend. The others fall just short of the goal, where better ones are found.
    private const double OverspendingShare = 0.04;

    // One step changes the logarithm of either scale by at most this much over the number of steps, and never by more than the second.
    private const double Agility = 70;
    private const double LongestChange = 0.2;

    // Both start from the excess that the loss of one pick leaves. The weight makes that pick's price this share of it.
    private const double FirstTemperatureShare = 0.01;
    private const double FirstWeightShare = 0.05;

    private readonly double rate = Math.Min(LongestChange, Agility / steps);
    private readonly double firstUphillShare = Math.Min(MostUphillShare, LeastUphillShare + (UphillStepsPerRound / picks));
    private double weight;

    public double Steps => steps;

    /// <summary>It is 0 until the scales are set, and until then every step goes downhill.</summary>
    public double Temperature { get; private set; }

    public double Energy(double excess, double price) => excess + (weight * price);

    /// <summary>Sets each scale that is not yet set, from what a pick is worth and what it costs.</summary>
    public void Start(double excessWithout, double price)
    {
        if (excessWithout >= Limits.Magnitude)
        {
            return;
        }

        if (Temperature == 0)
        {
            Temperature = FirstTemperatureShare * excessWithout;
        }

        if (weight == 0 && price > 0)
        {
            weight = FirstWeightShare * excessWithout / price;
        }
    }

    /// <summary>Adapts both scales to one step, at a share of the way through the annealing.</summary>
    public void Record(StepTaken step, double progress)
    {
        var wanted = firstUphillShare * Math.Pow(PartAtTheEnd, progress);
        Temperature *= Math.Exp(rate * (wanted - (step.IsUphill ? 1 : 0)));
        weight *= Math.Exp(rate * ((step.Overspends ? 1 : 0) - OverspendingShare));
    }
}

/// <summary>Whether a step raised the energy, and whether the choice after it has money to give back.</summary>
internal readonly record struct StepTaken(bool IsUphill, bool Overspends);
