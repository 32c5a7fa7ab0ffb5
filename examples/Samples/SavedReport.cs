using Acuity.Formats;
using Acuity.Reporting;

namespace Acuity.Samples;

internal static class SavedReport
{
    public static Answer Write(string folder)
    {
        var withPlaces = new TableOptions { Places = new() { Stations = "examples/valley/stations.csv" } };
        var file = ProblemFile.FromReadings("examples/valley/readings.csv", deviation: 1.2, options: withPlaces);
        var shop = file.Problem with { Instruments = [new("basic", 0.8, 700), new("good", 0.3, 1300)] };
        var answer = new Planner().Answer(file with { Problem = shop }, new PlanOptions { Calibrate = true });
        answer.SaveReport(folder);
        return answer;
    }
}
