namespace Acuity.Abstractions;

/// <summary>
/// A way to keep far readings from acting on a state, by the taper of Gaspari and Cohn (1999) over straight-line distances. That removes
/// the chance correlations of a small ensemble.
/// </summary>
internal abstract class Localization
{
    public const string Place = "localization";

    /// <summary>In more dimensions the taper is not semidefinite.</summary>
    public const int MostCoordinates = 3;

    /// <param name="states">One row a state, with up to three coordinates.</param>
    /// <param name="devices">One row a device, in the same coordinates.</param>
    /// <param name="halfWidth">The taper is 5/24 at this distance, and 0 from twice it.</param>
    protected Localization(Matrix<double> states, Matrix<double> devices, double halfWidth)
    {
        HalfWidth = Require.Positive(halfWidth, Place);
        States = Require.Finite(states, "state positions");
        Require.Between(states.ColumnCount, 1, MostCoordinates, "the number of coordinates");
        Require.That(states.RowCount > 0, "state positions", $"is empty");
        Devices = Require.Shape(devices, Require.NotNull(devices).RowCount, states.ColumnCount, "device positions");
    }

    public Matrix<double> States { get; }

    public Matrix<double> Devices { get; }

    public double HalfWidth { get; }

    /// <summary>What it does, as a sentence.</summary>
    public abstract string Description { get; }

    /// <summary>The numbers that tell this from another localisation, where the prior's factors do not.</summary>
    public virtual IEnumerable<double[]> Fingerprint => [];

    /// <summary>A warning where an ensemble has at most half as many members as states, and nothing makes up for that.</summary>
    public static string? TooFewMembersWarning(JointPrior prior)
    {
        // An estimator of the user's own that localises or shrinks gives more columns than there are members. Centring adds one.
        var isPlain = prior.Source.Localization is null && !prior.IsShrunk && prior.StateFactor.ColumnCount <= prior.SampleCount + 1;
        return isPlain && !prior.Source.AreStatesPlaces && 2L * prior.SampleCount <= prior.StateCount
            ? Invariant($"{prior.SampleCount:N0} members are few for {prior.StateCount:N0} states, and nothing is localised. ")
                + "Their chance correlations let a sensor seem to tell of far states, so the real error may be far above the promised one. "
                + "Give the ensemble or its filter a localization, with coordinates."
            : null;
    }

    /// <summary>The taper at so many half-widths.</summary>
    public static double GaspariCohn(double r) => r switch
    {
        <= 1 => 1 + (r * r * ((-5.0 / 3) + (r * ((5.0 / 8) + (r * (0.5 - (r / 4))))))),
        < 2 => 4 - (2 / (3 * r)) + (r * (-5 + (r * ((5.0 / 3) + (r * ((5.0 / 8) + (r * (-0.5 + (r / 12))))))))),
        _ => 0,
    };

    /// <summary>The prior, localised. It may hold the states of several steps, and each device's readings at several.</summary>
    public JointPrior Apply(JointPrior prior)
    {
        Require.Size(Devices.RowCount, prior.DeviceCount, "device positions", "rows");
        var places = States.RowCount;
        Require.That(prior.StateCount % places == 0, "state positions", $"has {places} rows, but there are {prior.StateCount} states");
        return Localized(prior) with { Source = prior.Source with { Localization = this } };
    }

    /// <summary>The prior with whatever this does to its factors.</summary>
    protected abstract JointPrior Localized(JointPrior prior);
}
