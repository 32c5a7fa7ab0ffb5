namespace Acuity.Formats;

/// <summary>Variables that each run along one time, as the columns of a table: one a station, or the quantities of one station.</summary>
internal static class CfColumns
{
    /// <summary>Whether a variable is such a column, beside the first.</summary>
    public static bool Fits(CfScope scope, CfScope first) => scope.Variable.Dimensions.Length == 1
        && scope.Variable.Dimensions.SequenceEqual(first.Variable.Dimensions)
        && !CfSeries.IsRagged(scope);

    public static Cells Read(List<CfScope> scopes, string place)
    {
        var scope = scopes[0];
        var remarks = new Remarks();

        // Reading the values first shows that the file holds them, before memory is taken by the length that it declares.
        var values = scopes.ToDictionary(each => each.Variable, each => CfDataset.Values(each.Variable, place, remarks));
        var rows = new CfSpace(scope.Variable.Dimensions);
        var timeline = SharedTimeline(scopes, rows, place);

        // Readings at points say in other variables where each is from.
        var keys = scope.Others.Where(other => other.Dimensions.SequenceEqual(rows.Dimensions) && CfGrid.Identifies(other))
            .Where(other => timeline is not null && !CfTime.IsTime(other));
        CfVariable[] variables = [.. keys, .. scopes.Select(each => each.Variable)];
        var isOneGroup = scopes.TrueForAll(each => each.Variable.Group == scope.Variable.Group);
        var first = timeline is null ? 0 : 1;
        Require.Cells(rows.Count, first + variables.Length, place);
        var cells = new Cells(place, new Dense(rows.Count, first + variables.Length))
        {
            Headings = [.. Enumerable.Repeat("time", first), .. variables.Select(each => isOneGroup ? each.OwnName : each.Name)],
            Timeline = timeline is null ? null : timeline with { Columns = [0] },
            Sections = [new(0, Facts(scope))],
            Remarks = remarks,
        };
        if (timeline is not null)
        {
            cells.SetTexts(0, Lists.Of(rows.Count, row => timeline.Format(timeline[row])));
        }

        foreach (var (k, variable) in variables.Index())
        {
            if (variable.ReadNumbers is null)
            {
                cells.SetTexts(first + k, variable.Labels());
                continue;
            }

            (values.GetValueOrDefault(variable) ?? variable.Unpack()).CopyTo(cells.Numbers.Column(first + k));
            cells.Units[first + k] = variable.Text("units");
        }

        return cells;
    }

    /// <summary>Each group has a time of its own, and these must agree.</summary>
    private static Timeline? SharedTimeline(List<CfScope> scopes, CfSpace rows, string place)
    {
        var timelines = scopes.DistinctBy(each => each.Variable.Group)
            .Select(each => new CfAxes(each).Timeline(rows, Lists.Indices(rows.Count), place))
            .ToList();
        var names = Wording.List(scopes.Select(each => each.Variable.Name));
        Require.That(
            timelines.TrueForAll(other => (other?.Moments ?? []).SequenceEqual(timelines[0]?.Moments ?? [])),
            place,
            $"holds the variables {names}, at different times. Choose one with `variable`");
        return timelines[0];
    }

    private static StationFacts Facts(CfScope scope)
    {
        var single = new CfGrid(new CfSpace([]), scope);
        return new StationFacts { Name = single.StationNames?.Labels()[0], Position = Position.Of(single.Places([0]), 0) };
    }
}
