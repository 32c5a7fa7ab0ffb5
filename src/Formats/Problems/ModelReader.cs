using Acuity.Filters;
using Acuity.Models;

namespace Acuity.Formats;

/// <summary>The <c>model</c> of a model prior.</summary>
internal static class ModelReader
{
    // The steps that the literature uses for these models.
    private const double Lorenz96Step = 0.05;
    private const double Lorenz63Step = 0.01;

    /// <summary>The model. It may take the order of a first prior.</summary>
    public static StateSpaceModel Read(Fields prior, StateOrder order, JointPrior? first)
    {
        var model = prior.Required("model").Object();
        string[] ofAFlow = ["name", "timeStep", "substeps", "processNoise"];
        var registry = new Registry<StateSpaceModel>(model.Context.Services)
        {
            BuiltIn =
            {
                ["lorenz96"] = () => Lorenz96(model.Allow([.. ofAFlow, "size", "forcing", "measurement"]), prior),
                ["lorenz63"] = () => Lorenz63(model.Allow([.. ofAFlow, "measurement"])),
                ["linear"] = () => LinearModelReader.Read(model, order, first),
                ["orbit"] = () => Orbit(model.Allow([.. ofAFlow, "stations", "horizon"])),
            },
        };
        if (Attachments.Models is { } caller)
        {
            registry.BuiltIn[SimulatorReader.Name] = () => SimulatorReader.Read(model, order, prior, caller);
        }

        return model.Part(registry);
    }

    /// <summary>The covariance in a field, in the order of the states; null if it is absent or 0.</summary>
    public static Matrix<double>? Noise(Fields model, int size, StateOrder? order = null, string name = "processNoise")
    {
        var field = model.Optional(name);
        var noise = field is null ? null : Require.Shape((order ?? new()).Covariance(field, size), size, size, name);
        if (noise is null || !noise.Exists(value => value != 0))
        {
            return null;
        }

        CovarianceRoot.KeepingDiagonal(noise, name);
        return noise;
    }

    private static StateSpaceModel Lorenz96(Fields model, Fields prior)
    {
        var size = Require.Between(model.Required("size").Integer(), 4, Limits.LocalStates, "size");
        Require.That(
            size <= Limits.ModelStates || FilterReader.IsLocal(prior),
            "size",
            $"must be between 4 and {Limits.ModelStates}, but is {size}. Only the filter 'letkf' with a localization takes more");
        var forcing = model.Optional("forcing")?.Number() ?? 8;
        var dynamics = Dynamics.Lorenz96(size, forcing, TimeStep(model, Lorenz96Step), Substeps(model), Noise(model, size));
        var ring = LocalizedEstimator.Ring(size);
        return new(dynamics, EachState(model, size)) { StateCoordinates = ring, DeviceCoordinates = ring };
    }

    private static StateSpaceModel Lorenz63(Fields model) =>
        new(Dynamics.Lorenz63(TimeStep(model, Lorenz63Step), Substeps(model), Noise(model, 3)), EachState(model, 3));

    private static StateSpaceModel Orbit(Fields model)
    {
        var stations = model.Required("stations").Items()
            .Select(item => item.Object().Allow("name", "latitude", "longitude"))
            .Select(station => new GroundStation(
                station.Required("name").Text(), station.Required("latitude").Number(), station.Required("longitude").Number()));
        var timeStep = TimeStep(model, 10);
        var substeps = Substeps(model);
        var devices = model.Optional("horizon") is { } horizon
            ? Devices.Tracking([.. stations], timeStep * substeps, horizon.Number())
            : Devices.Tracking([.. stations], timeStep * substeps);
        return new(Dynamics.Orbit(timeStep, substeps, Noise(model, 3)), devices);
    }

    private static double TimeStep(Fields model, double usual) => model.Optional("timeStep")?.Number() ?? usual;

    private static int Substeps(Fields model) => model.Optional("substeps")?.Integer() ?? 1;

    private static IMeasurementModel EachState(Fields model, int size) =>
        model.Optional("measurement")?.Choice("identity", "sigmoid") == "sigmoid" ? Devices.Sigmoid(size) : Devices.Identity(size);
}
