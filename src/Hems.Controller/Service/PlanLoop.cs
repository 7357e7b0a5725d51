using Hems.Controller.Json;
using Hems.Controller.Mqtt;
using Hems.Forecast;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Mpc;
using Hems.Mpc.Learning;
using Hems.Mpc.Planning;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Service;

/// <summary>Plans when nudged. A failure leaves the last good plan in force.</summary>
internal sealed class PlanLoop(Site site, Board board, Outbox outbox, ILogger log) : BackgroundService
{
    private const string Part = "planning";

    private readonly SiteForecaster forecaster = new(site);
    private Weather? weather;
    private SpotPrices? prices;
    private IReadOnlyList<double>? startSums;

    /// <summary>The solver's time limit counts real time.</summary>
    public Planner Planner { get; init; } = new();

    public void PlanOnce()
    {
        Learn();
        if (board.State is not { } state || !board.ClockIsSet)
        {
            return;
        }

        if (forecaster.At(state.Time) is not { } forecast)
        {
            board.Plan = null;
            GiveUp($"no {forecaster.Lack(state.Time)} for the present");
            return;
        }

        var model = board.Model ?? LearntModel.Unlearnt(site);
        var request = new PlanRequest(model.Site, state, model.Apply(forecast))
        {
            Wishes = board.Wishes,
            Signals = board.Signals,
            Quotes = board.Quotes,
            Previous = board.Plan?.Plan,
        };
        var plan = Planner.Plan(request);
        if (plan.Status != PlanStatus.Optimal)
        {
            GiveUp(plan.Failure!);
            return;
        }

        var flexibility = site.Control.ObserveOnly ? [] : Flexibility.Of(request, plan);
        board.Plan = new PlanInForce(plan, Outdated: false, forecaster.IsEstimating(state.Time))
        {
            Flexibility = flexibility,
        };
        board.Alarms.Set(AlarmKind.Planning, Part, null);
        outbox.Retain("plan", JsonText.Bytes(writer => writer.WritePlan(plan, site)));
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            await board.PlanLoop.WaitAsync(stoppingToken);
            try
            {
                PlanOnce();
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                log.PlanningCrashed(error);
                GiveUp("an internal error; see the log");
            }

            board.FastLoop.Give();
        }
    }

    private void Learn()
    {
        if (board.LocalSumsToStartFrom is { } sums && !ReferenceEquals(sums, startSums))
        {
            forecaster.LocalSums = startSums = sums;
        }

        while (board.Usage.TryDequeue(out var sample))
        {
            forecaster.Record(sample);
        }

        board.LocalSums = forecaster.LocalSums;
        if (board.Weather is { } newWeather && !ReferenceEquals(newWeather, weather))
        {
            forecaster.Update(weather = newWeather);
        }

        if (board.Prices is { } newPrices && !ReferenceEquals(newPrices, prices))
        {
            forecaster.Update(prices = newPrices);
        }
    }

    private void GiveUp(string why)
    {
        var last = board.Plan = board.Plan is { } inForce ? inForce with { Outdated = true } : null;
        board.Alarms.Set(
            AlarmKind.Planning,
            Part,
            last is null ? why : $"{why}; the last good plan is from {last.Plan.Steps[0].Time}"
        );
    }
}
