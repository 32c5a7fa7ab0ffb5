using System.Diagnostics.CodeAnalysis;

namespace Acuity.Abstractions;

/// <summary>Checks what a replaceable part returns, and names that part where it is at fault.</summary>
internal static class ExtensionChecks
{
    public static void Check([DoesNotReturnIf(false)] bool isSound, object part, string fault)
    {
        if (!isSound)
        {
            throw new InputException(Describe(part), $"returned {fault}");
        }
    }

    public static Matrix<double> Matrix(Matrix<double>? matrix, int rows, int? columns, object part, string what)
    {
        Check(matrix is not null, part, $"no {what}");
        var place = $"{Describe(part)}, its {what}";
        return Require.Shape(matrix, rows, columns ?? Math.Max(1, matrix.ColumnCount), place);
    }

    public static void Vector(Vector<double>? vector, int count, object part, string what)
    {
        Check(vector is not null, part, $"no {what}");
        var place = $"{Describe(part)}, its {what}";
        Require.Size(Require.Finite(vector, place).Count, count, place, "values");
    }

    public static Forecast Forecast(Forecast? forecast, int? sensors, object part)
    {
        Check(forecast?.Prior is not null, part, "no forecast");
        Require.Size(forecast.Prior.SensorCount, sensors ?? forecast.Prior.SensorCount, $"{Describe(part)}, its prior", "sensors");
        Vector(forecast.StateMean, forecast.Prior.StateCount, part, "mean of the states");
        Vector(forecast.MeasurementMean, forecast.Prior.SensorCount, part, "mean of the measurements");
        return forecast;
    }

    public static StateEstimate Estimate(StateEstimate? estimate, int states, object part)
    {
        Check(estimate is not null, part, "no estimate");
        Vector(estimate.Mean, states, part, "mean");
        Matrix(estimate.Factor, states, null, part, "factor");
        return estimate;
    }

    public static SensorDesign Design(SensorDesign? design, DesignProblem problem, object part)
    {
        Check(design?.Precisions is not null, part, "no design");
        Require.Size(design.Precisions.Count, problem.Prior.SensorCount, $"{Describe(part)}, its design", "precisions");
        Check(
            design.Precisions.All(precision => precision is >= 0 and < double.PositiveInfinity), part, "a negative or infinite precision");
        var hasSoundRatio = double.IsFinite(design.Ratio) || (!design.MeetsBound && double.IsPositiveInfinity(design.Ratio));
        Check(double.IsFinite(design.Cost) && hasSoundRatio, part, "a cost or a ratio that is not finite");
        return design;
    }

    private static string Describe(object part)
    {
        if (part is Delegate)
        {
            return "the function that designs";
        }

        var role = part switch
        {
            IEnsembleGenerator => "generator",
            ICovarianceEstimator => "estimator",
            IFilter => "filter",
            ISdpBackend => "back end",
            IPruningStrategy => "strategy",
            _ => "designer",
        };
        return $"the {role} {part.GetType().Name}";
    }
}
