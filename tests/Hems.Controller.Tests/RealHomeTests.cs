using System.Text.Json;

namespace Hems.Controller.Tests;

/// <summary>Five British homes of HeatpumpMonitor.org, whose one meter also counts hot water.</summary>
public sealed class RealHomeTests : IDisposable
{
    /// <summary>With the slope of the heat demand that HeatpumpMonitor lists, in W/K.</summary>
    private static readonly (int Home, double? LossWPerK)[] Homes =
    [
        (44, 213),
        (72, 174),
        (351, 195),
        (364, 211),
        (587, null),
    ];

    private readonly Cli cli = new();

    public void Dispose() => cli.Dispose();

    [FactWith(Needs.RealData)]
    public void A_winter_s_rooms_and_electricity_are_predicted_on_days_that_the_fit_has_not_seen()
    {
        var fits = Homes.Select(each => Fit(each.Home)).ToList();

        Assert.InRange(
            fits.Count(fit => Figure(fit, "rmse_k", "24h") < Figure(fit, "persistence_rmse_k", "24h")),
            4,
            5
        );
        Assert.All(fits, fit => Assert.InRange(Figure(fit, "heat_pump", "day_error"), 0, 0.08));
        Assert.All(
            fits.Zip(Homes).Where(each => each.Second.LossWPerK is not null),
            each => Assert.Equal(1, Figure(each.First, "parameters", "loss_w_k") / each.Second.LossWPerK!.Value, 0.2)
        );
        Assert.All(
            fits,
            fit => Assert.Contains("taken for hot water", $"{fit.GetProperty("warnings")}", StringComparison.Ordinal)
        );
    }

    private static double Figure(JsonElement fit, string group, string key) =>
        fit.GetProperty(group).GetProperty(key).GetDouble();

    private JsonElement Fit(int home)
    {
        string[] starts = ["time", "2025-11", "2025-12", "2026-01"];
        var lines = File.ReadLines(Repository.Data($"equipment/home-{home}.csv"))
            .Where(line => starts.Any(start => line.StartsWith(start, StringComparison.Ordinal)));
        return Cli.Run("fit", "--json", "--log", cli.Folder.Write($"{home}.csv", string.Join('\n', lines))).Json;
    }
}
