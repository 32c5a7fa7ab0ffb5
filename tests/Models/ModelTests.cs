namespace Acuity.Tests.Models;

public class ModelTests
{
    [Fact]
    public void Lorenz96_TinyStep_FollowsItsEquation() =>
        Near(Values(-3, 4, 11, 13, -5), Slope(Dynamics.Lorenz96(5, timeStep: 1e-7), [1, 2, 3, 4, 5]), 1e-5);

    [Fact]
    public void Lorenz63_TinyStep_FollowsItsEquation() =>
        Near(Values(10, 23, -6), Slope(Dynamics.Lorenz63(timeStep: 1e-7), [1, 2, 3]), 1e-5);

    [Fact]
    public void Orbit_OnePeriod_ReturnsToTheStart()
    {
        var speed = Math.Sqrt(TwoBodyOrbit.Gravity / 7000);
        double[] start = [7000, 0, 0, 0, 0.6 * speed, 0.8 * speed];
        Near(Values(start), Next(Dynamics.Orbit(Math.Tau * 7000 / speed / 1000, 1000), start, []), 1e-9);
    }

    [Fact]
    public void Orbit_Noise_IsAnAcceleration()
    {
        var (orbit, start) = (Dynamics.Orbit(1, 2, Identity(3)), new double[] { 42_000, 0, 0, 0, 3, 0 });
        Near(Values(0, 0, 2, 0, 0, 2), Next(orbit, start, [0, 0, 1]) - Next(orbit, start, [0, 0, 0]), 1e-6);
    }

    [Fact]
    public void Tracking_SatelliteToTheEast_HasThatRangeAzimuthAndElevation()
    {
        var (tracking, readings) = (Devices.Tracking([new("Quito", 0, 0)], 60), new double[3]);
        tracking.Measure(0, [6378.137 + 300, 300, 0, 0, 0, 0], readings);
        Near(Values(300 * Math.Sqrt(2), Math.PI / 2, Math.PI / 4), Values(readings));
        Assert.Equal("Quito azimuth", tracking.Names![tracking.Angles.Single()]);
    }

    [Fact]
    public void Lambda_WrongLength_IsRefused() => Refused(() => Next(Dynamics.From(2, x => [x[0]]), [1, 2], []), "returned 1 values");

    private static Vector<double> Slope(IDynamicModel model, double[] state) => (Next(model, state, []) - Values(state)) / 1e-7;

    private static Vector<double> Next(IDynamicModel model, double[] state, double[] noise)
    {
        var result = new double[state.Length];
        model.Propagate(0, state, noise, result);
        return Values(result);
    }
}
