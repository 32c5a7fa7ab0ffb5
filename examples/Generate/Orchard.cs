using MathNet.Numerics.Distributions;

namespace Acuity.Generate;

/// <summary>A year of nights at ten made-up trees. In the last weeks cold air pools, and each tree goes its own way.</summary>
internal static class Orchard
{
    private const int Nights = 365;
    private const int FirstOfWinter = 328;
    private const int Trees = 10;

    public static void Write(string folder, Random random)
    {
        var shared = Matrix<double>.Build.Dense(Trees, Trees, (i, j) => (9 * Math.Exp(-Math.Pow((i - j) / 6.0, 2))) + (i == j ? 0.05 : 0));
        var root = shared.Cholesky().Factor;
        string Night(int night)
        {
            var weather = root * Vector<double>.Build.Dense(Trees, _ => Normal.Sample(random, 0, 1));
            var pooling = night >= FirstOfWinter ? 0.65 : 0;
            var cells = weather.Select(anomaly => Invariant($"{6 + anomaly + Normal.Sample(random, 0, pooling):F1}"));
            return Invariant($"{new DateOnly(2023, 1, 1).AddDays(night):yyyy-MM-dd},{string.Join(',', cells)}");
        }

        var names = Enumerable.Range(1, Trees).Select(tree => Invariant($"T{tree}"));
        string[] header = ["date," + string.Join(',', names), string.Concat(Enumerable.Repeat(",°C", Trees))];
        string[] nights = [.. Enumerable.Range(0, Nights).Select(Night)];
        Directory.CreateDirectory(folder);
        File.WriteAllLines(Path.Combine(folder, "year.csv"), [.. header, .. nights]);
        File.WriteAllLines(Path.Combine(folder, "rest.csv"), [.. header, .. nights[..FirstOfWinter]]);
        File.WriteAllLines(Path.Combine(folder, "winter.csv"), [.. header, .. nights[FirstOfWinter..]]);
    }
}
