namespace Acuity.Generate;

/// <summary>Heat in a rod of 20 cells with insulated ends. It cools slowly, and is heated at random over a few cells at a time.</summary>
internal static class Rod
{
    private const int Cells = 20;
    private const double Conduction = 0.2;
    private const double Cooling = 0.01;
    private const double HeatingVariance = 0.02;
    private const double HeatingLength = 3;

    public static void Write(string folder)
    {
        static double Transition(int cell, int other)
        {
            var neighbours = cell is 0 or Cells - 1 ? 1 : 2;
            return Math.Abs(cell - other) switch
            {
                0 => 1 - Cooling - (neighbours * Conduction),
                1 => Conduction,
                _ => 0,
            };
        }

        Write(Path.Combine(folder, "transition.csv"), Transition);
        Write(Path.Combine(folder, "heating.csv"), (cell, other) => HeatingVariance * Math.Exp(-Math.Abs(cell - other) / HeatingLength));
        Write(Path.Combine(folder, "thermometers.csv"), (cell, other) => cell == other ? 1 : 0);
    }

    private static void Write(string path, Func<int, int, double> entry)
    {
        var cells = Enumerable.Range(0, Cells);
        File.WriteAllLines(path, cells.Select(row => string.Join(',', cells.Select(column => Invariant($"{entry(row, column):G6}")))));
    }
}
