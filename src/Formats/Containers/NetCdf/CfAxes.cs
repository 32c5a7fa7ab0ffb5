namespace Acuity.Formats;

/// <summary>Says which of a variable's dimensions run along time and along members, and gives each point of them its moment.</summary>
internal sealed partial class CfAxes
{
    private readonly CfScope scope;
    private readonly CfDimension[] all;
    private readonly CfVariable? time;

    // A forecast's lead time, where its times are only those at which it was issued.
    private readonly CfVariable? lead;

    public CfAxes(CfScope scope)
    {
        this.scope = scope;
        all = scope.Variable.Dimensions;
        time = scope.Others.Where(other => other.LiesOn(all) && (CfTime.IsTime(other) || IsNamedTime(other))).MaxBy(Likelihood);
        lead = Array.Find(scope.Others, other => time is not null && other.LiesOn(all) && IsLead(other) && !other.LiesOn(time.Dimensions));
        Members = Array.FindAll(all, IsMember);

        CfDimension[] timed = [.. time?.Dimensions ?? [], .. lead?.Dimensions ?? []];
        Stations = timed.Length > 1 ? Array.FindAll(timed, dimension => IsOfStations(dimension, timed) && !IsMember(dimension)) : [];
        var named = all.Where(dimension => TimeName().IsMatch(dimension.Name)).Take(timed.Length == 0 ? 1 : 0);
        Times = [.. all.Intersect(timed.Concat(named)).Except(Stations).Except(Members)];
    }

    public CfDimension[] Times { get; }

    public CfDimension[] Members { get; }

    /// <summary>The dimensions of stations that have times of their own.</summary>
    public CfDimension[] Stations { get; }

    /// <summary>The moment of each point of a space that has the dimensions of time; null where the file gives none.</summary>
    public Timeline? Timeline(CfSpace space, int[] points, string place)
    {
        // A single time, such as that of a model's start, says nothing of the rows.
        var isSingle = time?.Dimensions.Length == 0 && lead is null;
        if (time is null || isSingle || CfTime.Read(time) is not { } read)
        {
            return null;
        }

        var leadTicks = lead is null || read.Scale != TimeScale.Dates ? null : LeadTicks(lead);
        Moment At(int point)
        {
            var moment = read.Moments[space.Offset(point, time.Dimensions)];
            var later = leadTicks?[space.Offset(point, lead!.Dimensions)] ?? 0;
            return moment == Moment.None ? moment : moment with { Ticks = moment.Ticks + later, Member = space.Offset(point, Members) };
        }

        var groups = Groups.By(points.Length, row => At(points[row]));
        var own = read with { Moments = Array.ConvertAll(groups.FirstRows, row => At(points[row])) };
        if (own.Real() is not { } real)
        {
            return null;
        }

        var timeline = new Timeline(real.Scale, groups, real.Moments) { Calendar = real.Calendar, IsZoned = real.Scale == TimeScale.Dates };
        timeline.Remarks.Notes.Add(Describe(place, real.Scale));
        var hasMembers = Members.Any(dimension => dimension.Length > 1);
        string WithMember(int row) => Invariant($"{timeline.Format(timeline[row])} #{timeline[row].Member + 1}");
        return hasMembers ? timeline with { RowLabel = WithMember } : timeline;
    }

    private static long[] LeadTicks(CfVariable lead)
    {
        var unit = CfTime.TicksIn(lead.Text("units"))!.Value;
        return Array.ConvertAll(lead.Unpack(), count => (long)Math.Clamp(count * unit, 0, DateTime.MaxValue.Ticks));
    }

    private static bool IsNamedTime(CfVariable other) =>
        other.Dimensions is [{ } only] && TimeName().IsMatch(only.Name) && TimeName().IsMatch(other.OwnName);

    private static bool IsLead(CfVariable other) => other.ReadNumbers is not null
        && (other.Text("standard_name") == "forecast_period" || LeadName().IsMatch(other.OwnName))
        && CfTime.TicksIn(other.Text("units")) is not null;

    [GeneratedRegex("^(t|time.*|.*_time|date|day|month|year)$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();

    [GeneratedRegex("^(step|lead.*|forecast_period)$", RegexOptions.IgnoreCase)]
    private static partial Regex LeadName();

    [GeneratedRegex("^(member.*|ens.*|reali[sz]ation|number|sample)$", RegexOptions.IgnoreCase)]
    private static partial Regex MemberName();

    private bool IsDeclared(CfVariable candidate) =>
        scope.IsCoordinate(candidate) || TimeName().IsMatch(candidate.OwnName) || candidate.Text("standard_name") == "time";

    /// <summary>Ranks the times that lie on the variable. The first sign that tells two apart decides.</summary>
    private (bool Runs, bool HasDates, bool IsValidTime, bool IsCoordinate, double Count) Likelihood(CfVariable candidate) => (
        candidate.Count > 1 && IsDeclared(candidate),
        CfTime.HasOrigin(candidate) || candidate.ReadTexts is not null,
        candidate.Text("standard_name") != "forecast_reference_time",
        scope.IsCoordinate(candidate),
        candidate.Count);

    private bool IsMember(CfDimension dimension) =>
        (MemberName().IsMatch(dimension.Name) && time?.Dimensions.SequenceEqual([dimension]) != true)
        || scope.CoordinateOf(dimension)?.Text("standard_name") == "realization";

    /// <summary>Whether stations lie along one of the several dimensions of a time.</summary>
    private bool IsOfStations(CfDimension dimension, CfDimension[] timed)
    {
        bool IsOfTime(CfDimension one) => TimeName().IsMatch(one.Name) || LeadName().IsMatch(one.Name)
            || (scope.CoordinateOf(one) is { } coordinate && (CfTime.IsTime(coordinate) || IsLead(coordinate)));
        bool IsPlaced(CfDimension one) => scope.Others.Any(other => other.Dimensions.SequenceEqual([one]) && CfGrid.Identifies(other));
        if (IsOfTime(dimension))
        {
            return false;
        }

        // Where nothing marks any of them, the stations come first, as in the conventions' examples.
        var isFirstOfUnmarked = !timed.Any(IsPlaced) && dimension == timed[0];
        return IsPlaced(dimension) || timed.Any(IsOfTime) || isFirstOfUnmarked;
    }

    private string Describe(string place, TimeScale scale)
    {
        var calendar = time!.Text("calendar") is { Length: > 0 } name ? $" of the {name} calendar" : "";
        var units = time.Text("units") is { Length: > 0 } given ? $", in {given}{calendar}" : "";
        var rest = scale == TimeScale.Dates ? (lead is null ? "" : $", plus {lead.OwnName}") : ", which gives no dates";
        return $"{place}: the time is from {time.OwnName}{units}{rest}.";
    }
}
