namespace Acuity.Generate;

/// <summary>
/// One telescope and five satellites, over three nights of ten slots. Each satellite has a position along its track, in km, and a drift
/// in km a slot. It is in view for some slots of each night, and the days between take a few more.
/// </summary>
internal static class Telescope
{
    private const int Nights = 3;
    private const int SlotsInANight = 10;
    private const int SlotsInADay = 3;

    // A look has a standard deviation of 0.2 km.
    private const double Precision = 25;

    private static readonly string[] Names = ["Aster", "Borage", "Clover", "Dahlia", "Erica"];

    public static void Write(string folder, Random random)
    {
        List<string> lines = [$"step,{string.Join(',', Names)}"];
        for (var night = 0; night < Nights; night++)
        {
            var passes = Array.ConvertAll(Names, _ => Pass(random));
            var slots = SlotsInANight + (night < Nights - 1 ? SlotsInADay : 0);
            for (var slot = 0; slot < slots; slot++)
            {
                var caps = passes.Select(pass => pass.Contains(slot) ? Precision : 0);
                lines.Add(Invariant($"{lines.Count},{string.Join(',', caps)}"));
            }
        }

        File.WriteAllLines(Path.Combine(folder, "in-view.csv"), lines);
    }

    /// <summary>The slots of one night in which a satellite is in view.</summary>
    private static int[] Pass(Random random)
    {
        var length = random.Next(4, 8);
        return [.. Enumerable.Range(random.Next(SlotsInANight - length + 1), length)];
    }
}
