namespace Acuity.Pruning;

internal static class CandidatePool
{
    private const int MostUnits = 200;

    /// <summary>The units that the search may use: all of a small dictionary, or those in use and a varied sample of the rest.</summary>
    public static int[] Choose(PruningRun run)
    {
        var others = run.Units.Optional.Except(run.Set).ToArray();
        var room = Math.Max(MostUnits - run.Set.Length, MostUnits / 4);
        if (others.Length > room)
        {
            var help = Certificate.Separate(run.Whitened, run.CapsOn(run.Units.Kept)).Sensitivities;
            others =
                run.Units.Of(Diverse.Pick(run.Whitened.Candidates.Directions, run.Units.Sensors(others), sensor => help[sensor], room));
        }

        return [.. run.Set.Concat(others).Order()];
    }
}
