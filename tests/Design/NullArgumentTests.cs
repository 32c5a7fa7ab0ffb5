using System.Reflection;
using Acuity.Pruning;
using Acuity.Pruning.Exact;
using Microsoft.Extensions.DependencyInjection;

namespace Acuity.Tests.Design;

/// <summary>Calls every public member that it can make arguments for, with each argument null in turn.</summary>
public class NullArgumentTests
{
    private static readonly JointPrior Pair = Prior.FromLinear(Identity(2), Identity(2));
    private static readonly DesignProblem Problem = new(Pair, Bound.Variance(0.5));

    private static readonly Scenario Walk =
        new(new(Dynamics.Linear(Identity(2)), Devices.Identity(2)), Gaussian.Estimate(Values(0, 0), Identity(2)), new UnscentedFilter());

    private static readonly object[] Samples =
    [
        Problem, Pair, Problem.Bound, Exact, Exact.Design(Problem), Identity(2), Values(1, 1), Walk, Walk.Model, Walk.Start, Walk.Filter,
        Walk.Model.Dynamics, Walk.Model.Devices, Walk.Forecast(new Random(1)), new Random(
            1), new double[] { 1, 1 }, new[] { 0 }, new[] { "a", "b" },
        Shared.Example("valley/readings.csv"), 2, 0.5, true, CancellationToken.None, new InteriorPointBackend(), new AdmmBackend(),
        Designer.Export(Problem with { Bound = Bound.Covariance(0.5) }), new SampleEstimator(), new MonteCarloGenerator(5),
        new SigmaPointGenerator(), new UnscentedEstimator(), new InflatedEstimator(new SampleEstimator(), 1.1),
        new LocalizedEstimator(new SampleEstimator(), Identity(2), Identity(2), 1), new EnsembleTransformFilter(),
        new Window(new MonteCarloGenerator(5), new SampleEstimator()), new Ensemble(Identity(2), Identity(2), 1), new[] { Identity(2) },
        SensorNetwork.Of(Problem), new Estimator(Problem, [1, 1]), Validator.None, new CovarianceOptions(), new CalibrationOptions(),
        new TableOptions(), new LoopOptions(), new SearchOptions(), new SearchPruning(), new SmallestPruning(), new ExactPruning(),
        new Kernel(KernelShape.Exponential, 1, 1, 0), new Coordinates([0, 1], [0, 0], IsGeographic: false),
        new Planner(), new NetworkDesigner(Exact), new ServiceCollection(), TextWriter.Null,
        new SensingLoop(Walk, _ => Problem, Exact, new Random(1)),
        new Func<DesignProblem, SensorDesign>(problem => Exact.Design(problem)), new Func<JointPrior, DesignProblem>(_ => Problem),
        new Func<WindowContext, DesignProblem>(_ => Problem), new Func<double[], double[]>(x => x), new Func<int, double[], double[]>(
            (_, x) => x),
        ProblemFile.Load(Shared.Example("valley/problem.json")), new List<string>(), Array.Empty<SdpBlock>(), Array.Empty<GroundStation>(),
    ];

    [Fact]
    public void PublicMember_NullArgument_ThrowsArgumentNullException()
    {
        Type[] anchors =
        [
            typeof(Bound), typeof(Designer), typeof(Window), typeof(Dynamics), typeof(TableFile), typeof(SearchPruning), typeof(
                ExactPruning),
            typeof(AdmmBackend), typeof(InteriorPointBackend), typeof(Planner),
        ];
        var members = anchors.SelectMany(anchor => anchor.Assembly.GetExportedTypes()).Where(type => !type.IsInterface).SelectMany(Members);
        var calls = members.SelectMany(member => member.GetParameters().Where(IsRequired).Select(parameter => Call(member, parameter)))
            .OfType<string>()
            .ToList();
        Assert.InRange(calls.Count, 100, int.MaxValue);
        Assert.True(calls.TrueForAll(fault => fault.Length == 0), string.Concat(calls));
    }

    /// <summary>A positional record is plain data, which is checked where it is used.</summary>
    private static IEnumerable<MethodBase> Members(Type type) =>
        type.GetMethods(BindingFlags.Public | BindingFlags.Static | BindingFlags.Instance | BindingFlags.DeclaredOnly)
            .Where(method => !method.IsSpecialName && method.Name != "Deconstruct")
            .Concat<MethodBase>(type.GetMethod("Deconstruct") is null && !type.IsAbstract ? type.GetConstructors() : []);

    private static bool IsRequired(ParameterInfo parameter) =>
        !parameter.ParameterType.IsValueType && new NullabilityInfoContext().Create(parameter).WriteState == NullabilityState.NotNull;

    private static object? SampleOf(Type type) => type.IsEnum ? Activator.CreateInstance(type) : Array.Find(Samples, type.IsInstanceOfType);

    /// <summary>Empty if the call throws as it should, and null if it cannot be made.</summary>
    private static string? Call(MethodBase member, ParameterInfo absent)
    {
        var parameters = member.GetParameters();
        var arguments = Array.ConvertAll(
            parameters, each => each == absent ? null : each.HasDefaultValue ? each.DefaultValue : SampleOf(each.ParameterType));
        var owner = member.IsStatic || member.IsConstructor ? null : SampleOf(member.DeclaringType!);
        var lacksAnArgument = parameters.Any(each => each != absent && !each.HasDefaultValue && arguments[each.Position] is null);
        if (lacksAnArgument || (owner is null && !member.IsStatic && !member.IsConstructor))
        {
            return null;
        }

        // What draws nothing has always taken a null for its Random.
        if (absent.ParameterType == typeof(Random) && owner is UnscentedFilter or SigmaPointGenerator or Window)
        {
            return null;
        }

        var fault = Record.Exception(
            () => member is ConstructorInfo constructor ? constructor.Invoke(arguments) : member.Invoke(owner, arguments));
        return fault?.InnerException is ArgumentNullException
            ? ""
            : $"{member.DeclaringType!.Name}.{member.Name}({absent.Name}): {fault?.InnerException?.GetType().Name}\n";
    }
}
