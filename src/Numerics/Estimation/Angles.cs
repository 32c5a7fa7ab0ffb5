namespace Acuity.Numerics;

internal static class Angles
{
    /// <summary>The same direction, between −π and π.</summary>
    public static double Wrap(double angle) => Math.IEEERemainder(angle, Math.Tau);

    public static Vector<double> Wrapped(this Vector<double> values, IReadOnlyList<int> angles)
    {
        foreach (var index in angles)
        {
            values[index] = Wrap(values[index]);
        }

        return values;
    }

    /// <summary>Moves the angles of each row by whole turns to within half a turn of their circular mean.</summary>
    public static void Unwrap(Dense points, IReadOnlyList<int> rows)
    {
        foreach (var row in rows)
        {
            SolveContext.ThrowIfAbandoned((double)rows.Count * points.Columns);
            double sine = 0;
            double cosine = 0;
            for (var j = 0; j < points.Columns; j++)
            {
                sine = sine + Math.Sin(points[row, j]);
                cosine = cosine + Math.Cos(points[row, j]);
            }

            var centre = Math.Atan2(sine, cosine);
            for (var j = 0; j < points.Columns; j++)
            {
                points[row, j] -= Math.Tau * Math.Round((points[row, j] - centre) / Math.Tau);
            }
        }
    }

    /// <summary>The indices of one step's angles in a vector that holds several steps in turn.</summary>
    public static int[] Repeat(IReadOnlyList<int> angles, int size, int steps) =>
        [.. from step in Enumerable.Range(0, steps) from angle in angles select (step * size) + angle];
}
