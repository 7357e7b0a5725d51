using Hems.Forecast;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Mpc;
using Hems.Mpc.Learning;
using Hems.Mpc.Loop;
using Hems.Mpc.Planning;
using Hems.Runtime.Diagnosis;
using Hems.Runtime.State;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Hems.Runtime;

/// <summary>Plans when woken. A failure leaves the last good plan in force.</summary>
internal sealed class PlanLoop(Site site, SiteState shared, ILogger log) : BackgroundService
{
    private const string Part = "planning";

    private readonly SiteForecaster forecaster = new(site);
    private readonly LearntModel unlearnt = LearntModel.Unlearnt(site);
    private Weather? weather;
    private SpotPrices? prices;
    private IReadOnlyList<double>? startSums;

    /// <summary>The solver's time limit counts real time.</summary>
    public Planner Planner { get; init; } = new();

    public PlanJournal? Journal { get; init; }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        if (ExecuteTask is { IsCompleted: true })
        {
            Journal?.Close();
        }
    }

    public void PlanOnce()
    {
        Learn();
        if (shared.State is not { } state || !shared.ClockIsSet)
        {
            return;
        }

        if (shared.PlanToKeep is { } kept && ReferenceEquals(kept, shared.Plan))
        {
            shared.Plan = kept.From(state);
            return;
        }

        TakeForecasts();
        if (forecaster.At(state.Time) is not { } forecast)
        {
            shared.Plan = null;
            GiveUp($"no {forecaster.Lack(state.Time)} for the present");
            return;
        }

        var request = shared.Inputs(unlearnt).Request(state, forecast).WithEmissions(shared.Co2GPerKwh);
        var plan = Planner.Plan(request);
        if (plan.Status != PlanStatus.Optimal)
        {
            GiveUp(plan.Failure!);
            return;
        }

        var flexibility = site.Control.ObserveOnly ? [] : Flexibility.Of(request, plan);
        shared.Plan = new PlanInForce(plan, Outdated: false, forecaster.IsEstimating(state.Time))
        {
            Flexibility = flexibility,
            Request = request,
        };
        shared.Alarms.Set(AlarmKind.Planning, Part, null);
        try
        {
            Journal?.Add(request, plan);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            log.PlanNotRecorded(error);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            await shared.PlanLoopWake.WaitAsync(stoppingToken);
            try
            {
                PlanOnce();
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                log.PlanningCrashed(error);
                GiveUp("an internal error; see the log");
            }

            shared.FastLoopWake.Wake();
        }
    }

    private void Learn()
    {
        if (shared.LocalSumsToStartFrom is { } sums && !ReferenceEquals(sums, startSums))
        {
            forecaster.LocalSums = startSums = sums;
        }

        while (shared.Usage.TryDequeue(out var sample))
        {
            forecaster.Record(sample);
        }

        shared.LocalSums = forecaster.LocalSums;
    }

    private void TakeForecasts()
    {
        forecaster.ProvidedPvKw = shared.PvKw;
        if (shared.Weather is { } newWeather && !ReferenceEquals(newWeather, weather))
        {
            forecaster.Update(weather = newWeather);
        }

        if (shared.Prices is { } newPrices && !ReferenceEquals(newPrices, prices))
        {
            forecaster.Update(prices = newPrices);
        }
    }

    private void GiveUp(string why)
    {
        var last = shared.Plan = shared.Plan?.AfterFailure();
        shared.Alarms.Set(
            AlarmKind.Planning,
            Part,
            last is null ? why : $"{why}; the last good plan is from {last.Plan.Steps[0].Time}"
        );
    }
}
