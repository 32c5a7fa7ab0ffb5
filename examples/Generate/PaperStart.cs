namespace Acuity.Generate;

/// <summary>
/// The start of the paper's experiments: a mean uniform on [0, F], and the covariance sym(U) + 20·I with U uniform on [0, 1].
/// </summary>
internal static class PaperStart
{
    private const int Size = 20;
    private const double Forcing = 8;

    public static void Write(string folder, Random random)
    {
        var uniform = Matrix<double>.Build.Dense(Size, Size, (_, _) => random.NextDouble());
        var covariance = ((uniform + uniform.Transpose()) / 2) + (20 * Matrix<double>.Build.DenseIdentity(Size));
        File.WriteAllLines(Path.Combine(folder, "initial.csv"), covariance.EnumerateRows().Select(Line));
        File.WriteAllLines(Path.Combine(folder, "mean.csv"), [Line(Vector<double>.Build.Dense(Size, _ => Forcing * random.NextDouble()))]);
    }

    private static string Line(Vector<double> values) => string.Join(',', values.Select(value => Invariant($"{value:F4}")));
}
