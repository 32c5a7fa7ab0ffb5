namespace Acuity.Reporting;

/// <summary>The parts of which the text under a figure is made. Each ends a sentence whose subject is the quantity.</summary>
internal static class Caption
{
    /// <summary>As in "lies between 0.5 and 2". Values that are not finite are passed over, as they are in the figure.</summary>
    public static string Range(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite)];
        if (finite.Length == 0)
        {
            return "is not known";
        }

        var least = Number(finite.Min());
        var most = Number(finite.Max());
        return least == most ? $"is {most}" : $"lies between {least} and {most}";
    }

    /// <summary>As in "goes from 2 to 0.5", for the first value and the last.</summary>
    public static string Course(IEnumerable<double> values)
    {
        double[] all = [.. values];
        return $"goes from {Number(all[0])} to {Number(all[^1])}";
    }

    public static string Number(double value) => Wording.Rounded(value, digits: 3);
}
