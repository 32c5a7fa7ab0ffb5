namespace Acuity.Formats;

/// <summary>The <c>schedule</c> of a problem file, if it has one.</summary>
internal sealed class ScheduleReader(Fields root)
{
    private readonly Fields? fields = root.Optional("schedule")?.Object().Allow("steps", "from", "periodic", "onOff", "perStep", "best");

    /// <summary>The priors with a sensor for each reading, from those of the models' first windows.</summary>
    public List<LoadedPrior> Priors(List<LoadedPrior> windows)
    {
        if (fields is null)
        {
            return windows;
        }

        Require.That(
            windows.All(window => window.Scenario is not null),
            "schedule",
            $"needs a prior of the kind 'model'. A history, an ensemble or covariances do not say how the state moves from step to step");
        var schedule = new Schedule(fields.Required("steps").Integer())
        {
            From = fields.Optional("from")?.Integer() ?? 1,
            IsPeriodic = IsSet("periodic"),
        };
        return windows.ConvertAll(window => window with { Prior = Prior.Scheduled(window.Scenario!, schedule) });
    }

    public OnOff? OnOff()
    {
        var perStep = fields?.Optional("perStep")?.Integer();
        if (IsSet("onOff"))
        {
            return new OnOff { PerStep = perStep, SeeksTheBest = IsSet("best") };
        }

        Require.That(perStep is null, "schedule.perStep", $"counts the readings that are on, so it needs onOff");
        Require.That(!IsSet("best"), "schedule.best", $"needs onOff and perStep. For precisions, give a `budget`");
        return null;
    }

    private bool IsSet(string name) => fields?.Optional(name)?.Boolean() == true;
}
