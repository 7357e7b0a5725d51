using Hems.Model.Control;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>The examples with cooling, stores and an island under the running service.</summary>
public sealed class PlantRoomTests
{
    private static readonly Instant July = Instant.FromUtc(2025, 7, 14, 10, 0);

    [FactWith(Needs.Pymodbus | Needs.Chromium)]
    public async Task A_warm_house_is_cooled_above_its_dew_point_and_not_at_all_in_damp_air()
    {
        await using var house = new WiredSite(
            "cooling-house",
            July,
            outdoorC: 28,
            new()
            {
                ["room_c"] = 28,
                ["humidity_pct"] = 50,
                ["tank_c"] = 60,
                ["heat_kw"] = -4,
                ["hot_water_kw"] = 0,
                ["heat_pump_kw"] = 1,
                ["pv_kw"] = 5,
                ["grid_kw"] = -3.5,
            }
        );
        house.Sets.AddRange(
            "control.season=cooling",
            $"outputs={{cooling_mode: {{{house.Modbus}, coil: 0}}, cooling: {{{house.Modbus}, coil: 1}}}}"
        );
        (int Mode, int Demand, int HeatingFlow) Held() =>
            (house.Plant["coil", 0], house.Plant["coil", 1], house.Plant["holding", WiredSite.HeatingFlow]);
        await house.StartAsync();
        await house.PassAsync(15);

        // Air of 28 °C and 50 % has a dew point of 16.6 °C.
        Assert.Equal((1, 1, 0), Held());
        Assert.InRange(house.Plant["holding", WiredSite.CoolingFlow], 175, 260);
        var state = await house.ReadAsync("/api/state");
        Assert.True(state.GetProperty("command").GetProperty("heat_pump").GetProperty("heat_kw").GetDouble() < 0);
        await house.Service.UntilAsync(() => house.Shared.Totals?.Minutes > 14);
        var day = (await house.ReadAsync("/api/history")).GetProperty("total");
        string Of(string figure) => day.GetProperty(figure).GetRawText();
        Assert.Equal(("0", "1", "null"), (Of("heat_kwh"), Of("cold_kwh"), Of("saving")));

        await using var browser = await house.BrowseAsync(WiredSite.Caretaker, 1000);
        await browser.VisitAsync("now", "Cooling now: it is too warm inside.", "cooling");
        await browser.ShowsAsync("#zones", "Cooling aims for 26.0");
        await browser.VisitAsync("plan", "Cold, kW", "cooling");
        await browser.VisitAsync("history", "Cold1.0", "cooling");
        Assert.Empty(browser.Complaints);

        house.Measure("humidity_pct", 99);
        await house.PassAsync(5);
        Assert.Equal((1, 0, 0), Held());
        await house.StopAsync();
        Assert.Equal((0, 0, 0), Held());
    }

    [FactWith(Needs.Pymodbus)]
    public async Task A_cold_house_draws_on_its_buffer_and_the_district_and_a_pause_releases_both()
    {
        await using var house = new WiredSite(
            "combined-tank",
            Instant.FromUtc(2025, 1, 6, 0, 0),
            outdoorC: -12,
            new()
            {
                ["room_c"] = 18,
                ["tank_c"] = 55,
                ["buffer_c"] = 45,
            }
        );
        house.Sets.Add(
            $"outputs={{heating_flow_c: {{{house.Modbus}, holding: 10}}, heater_kw: {{{house.Modbus}, holding: 11}}, "
                + $"district_kw: {{{house.Modbus}, holding: 12, scale: 0.1}}}}"
        );
        house.Plant["holding", 10] = 38;
        await house.StartAsync();

        Assert.InRange(house.Plant["holding", 10], 25, 55);
        Assert.Equal(Math.Ceiling(house.Command.Circuit!.FlowC!.Value), house.Plant["holding", 10]);
        Assert.Equal(60, house.Plant["holding", 12]);
        var readings = (await house.ReadAsync("/api/state")).GetProperty("readings");
        Assert.Equal(45, readings.GetProperty("buffer_c").GetDouble());

        await house.SendAsync(WiredSite.Caretaker, "/api/pause", "2025-01-06 12:00");
        await house.Service.SettleAsync();
        Assert.Equal([38, 0, 0], Enumerable.Range(10, 3).Select(register => house.Plant["holding", register]));
    }

    [FactWith(Needs.Pymodbus | Needs.Chromium)]
    public async Task On_an_island_at_its_reserve_the_chiller_rests_and_the_cold_store_cools()
    {
        await using var house = new WiredSite(
            "island-cooling",
            July + Duration.FromHours(10),
            outdoorC: 30,
            new()
            {
                ["room_c"] = 28,
                ["dew_point_c"] = 18,
                ["cold_store_c"] = 8,
                ["heat_pump_kw"] = 0,
                ["pv_kw"] = 0,
                ["battery_kw"] = -0.6,
                ["soc"] = 0.15,
            }
        );
        house.Sets.Add(
            $"outputs={{cooling: {{{house.Modbus}, coil: 0}}, "
                + $"cooling_flow_c: {{{house.Modbus}, holding: 10, scale: 0.1}}}}"
        );
        await house.StartAsync();
        await house.PassAsync(5);

        Assert.Equal((ControlMode.Mpc, 0), (house.Shared.Latest!.Cycle.Mode, house.Plant["coil", 0]));
        Assert.InRange(house.Plant["holding", 10], 190, 270);
        await using var browser = await house.BrowseAsync(WiredSite.Caretaker, 1000);
        await browser.VisitAsync("now", "opened the cold store to the rooms", "island");
        await browser.ShowsAsync("#flows", "Household0.6");
        await browser.VisitAsync("plan", "In the next 48 hours", "island");
        Assert.Empty(browser.Complaints);
    }
}
