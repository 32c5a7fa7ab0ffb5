using Acuity.Formats;

namespace Acuity.Samples;

internal static class FiveLines
{
    public static Answer Run()
    {
        var file = ProblemFile.FromReadings("examples/valley/readings.csv", deviation: 1.2);
        var shop = file.Problem with { Instruments = [new("basic", 0.8, 700), new("good", 0.3, 1300)] };
        var answer = new Planner().Answer(file with { Problem = shop }, new PlanOptions { Calibrate = true });
        Console.WriteLine(answer);
        Console.WriteLine(string.Join('\n', answer.Order));
        return answer;
    }
}
