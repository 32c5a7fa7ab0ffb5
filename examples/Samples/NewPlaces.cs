using Acuity.Design;

namespace Acuity.Samples;

internal static class NewPlaces
{
    public static Answer AddThree(Matrix<double> readings, Coordinates places)
    {
        var prior = Prior.FromStations(readings, places); // the stations' places first, then the new ones
        double[] installed = [.. Enumerable.Range(0, prior.SensorCount).Select(place => place < readings.ColumnCount ? 4 : 0)];
        var problem = new DesignProblem(prior, Bound.MeanVariance(1)) { MaxPrecisions = [4], Installed = installed, Count = 3 };
        var answer = new Planner().Answer(problem, new PlanOptions { Calibrate = true });
        return answer;
    }
}
