using System.Security.Cryptography;
using System.Text;
using Hems.Controller.Tests.Contract.StandIns;
using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Model.Heating;

namespace Hems.Controller.Tests.Contract;

/// <summary>What single keys of a setting do, in the profiles that use them.</summary>
public sealed class SettingTests
{
    [Fact]
    public async Task Packed_bits_keep_what_the_owner_sets_beside_them_meanwhile()
    {
        using var site = await StartAsync("midea", HeatPumpControl.FlowTemperature);
        await site.ApplyAsync(Intent.SpaceHeat.Order());
        await site.Unit.HoldAsync(site.Unit.Values.With(site.Unit.Case.Raw("h2=0x3226 h5=0x0001")));

        site.HasLeft = true;
        site.Start();
        await site.ReleaseAsync();

        site.AssertHolds("h2=0x3223 h5=0x1001");
    }

    [Theory]
    [InlineData("solax", "1/h124", 13)]
    [InlineData("growatt-sph", "1/h1102", 3)]
    public async Task A_block_is_written_and_released_in_one_request_each(string profile, string point, int length)
    {
        using var site = await StartAsync(profile);

        await site.ApplyAsync(Intent.BatteryCharge.Order());
        await site.ReleaseAsync();

        var requests = site.Unit.Writes.Where(write => write.Values.ContainsKey(point));
        Assert.Equal([length, length], requests.Select(write => write.Values.Count));
    }

    [Fact]
    public async Task Nothing_follows_a_change_of_mode_until_its_pause_is_over()
    {
        using var site = await StartAsync("mitsubishi-a1m", HeatPumpControl.FlowTemperature);
        await site.ApplyAsync(Intent.SpaceCool.Order());
        site.Pass(seconds: 9);
        await site.ApplyAsync(Intent.SpaceCool.Order());
        site.AssertHolds("h28=4");

        site.Pass(seconds: 1);
        await site.ApplyAsync(Intent.SpaceCool.Order());

        site.AssertHolds("h28=4 h32=1800");
    }

    [Fact]
    public async Task A_relative_value_counts_from_the_owners_over_cycles_and_restarts()
    {
        using var site = await StartAsync("daikin-homehub", HeatPumpControl.Offset);
        for (var run = 0; run < 3; run++)
        {
            await site.SteerAsync(Intent.CurveOffset.Order());
            site.Start(HeatPumpControl.Offset);
        }

        Assert.Equal("3", Assert.Single(site.Unit.Writes).Values["1/h53"]);

        await site.SteerAsync(Intent.CurveOffset.Order());
        await site.Unit.HoldAsync(site.Unit.Values.With(site.Unit.Case.Raw("h53=1")));
        await site.SteerAsync(Intent.CurveOffset.Order());
        site.AssertHolds("h53=5");
        await site.ReleaseAsync();
        site.AssertHolds("h53=1");
    }

    [Theory]
    [InlineData("stiebel-isg", "h1501=0x8000", "out of its range")]
    [InlineData("lg-therma-v", "h0=4", "shift_k needs mode to be 3, and it is 4")]
    [InlineData("midea", "h0=6", "room_c needs on_by_room to be 1, and it is 0")]
    [InlineData("mitsubishi-a1m", "h28=2", "room_c needs zone_control to be 0, and it is 2")]
    public async Task A_unit_that_cannot_be_shifted_is_left_alone(string profile, string held, string message)
    {
        using var site = await StartAsync(profile, HeatPumpControl.Offset, held);

        Assert.Contains(message, (await site.TryAsync(Intent.CurveOffset.Order()))?.Message);
        Assert.Empty(site.Unit.Writes);
    }

    [Fact]
    public async Task A_mixer_gets_the_flow_only_where_a_parameter_names_it()
    {
        using var site = await StartAsync("luxtronik");
        site.Keys = "parameters: {mixer_2: true}";
        site.Start(HeatPumpControl.FlowTemperature);

        await site.ApplyAsync(Intent.SpaceHeat.Order());
        site.AssertHolds("h10000=1 h10001=340 h10020=1 h10021=380");
        await site.ReleaseAsync();
        site.AssertHolds("");
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, false)]
    [InlineData(true, true)]
    [InlineData(false, true)]
    public async Task Without_its_revert_timer_a_battery_is_held_only_where_that_may_stay(bool refuses, bool mayStay)
    {
        using var site = await StartAsync("fronius-gen24");
        site.Unit.Refuses = refuses ? "1/h40358" : null;
        site.Unit.Ignores = refuses ? null : "1/h40358";
        site.MayStay = mayStay ? "battery" : "";
        site.Start();

        for (var cycle = 0; cycle < 200; cycle++)
        {
            var failure = await site.TryAsync(Intent.BatteryHold.Order());
            Assert.True(mayStay ? failure is null : failure?.Message.Contains("may_stay: [battery]"), failure?.Message);
            site.AssertHolds(mayStay ? "h40355=0 h40348=2" : "");
            site.Pass(seconds: 60);
        }

        await site.ReleaseAsync();
        site.AssertHolds("");
    }

    [Fact]
    public async Task A_batterys_power_is_rounded_down_to_ten_watts()
    {
        using var site = await StartAsync("fronius-gen24");

        await site.ApplyAsync(ContractCommands.Battery(BatteryMode.Charge, 2.519));

        site.AssertHolds("h40360=1 h40358=120 h40355=-5020 h40348=2");
    }

    [Fact]
    public async Task Kostal_hears_nothing_between_a_forced_power_and_a_hold_until_its_time_out_is_over()
    {
        using var site = await StartAsync("kostal-plenticore");
        await site.ApplyAsync(Intent.BatteryCharge.Order());
        await site.ApplyAsync(Intent.BatteryHold.Order());
        site.Pass(seconds: 60);
        await site.ApplyAsync(Intent.BatteryHold.Order());
        Assert.Equal(2, site.Unit.Writes.Count);

        site.Pass(seconds: 6);
        await site.ApplyAsync(Intent.BatteryHold.Order());

        site.AssertHolds("h1040:flo=0");
    }

    [Fact]
    public async Task A_state_that_would_stay_is_withheld_but_still_released()
    {
        using var site = await StartAsync("goodwe-et");
        var both = Intent.BatteryHold.Order() with { ExportLimitKw = 3 };
        await site.ApplyAsync(both);
        site.MayStay = "export-limit";
        site.Start();

        await site.ApplyAsync(both);

        site.AssertHolds("h47509=1 h47510=3000");
        Assert.Equal([LastingState.Battery], site.Load().Live.Devices[0].Withheld);
    }

    [Fact]
    public async Task Notes_from_before_the_other_transports_still_open()
    {
        using var site = await StartAsync("sungrow-sh", held: "h33047=1");
        var link = site.Load().Live.Devices[0].Link!.Address;
        var device = $$"""
            {"modbus":{"is_rtu":false,"place":"127.0.0.1","port":{{link.Port}},"baud":0,
            "parity":"None","stop_bits":"One"},
            "unit":1,"settings":[{"name":"discharge_limit_kw",
            "register":{"table":"Holding","model":null,"address":33047,"type":"U16"},"scale":0.01,"wears":true,
            "reverts":false,"writer":{"name":"unit","profile":"sungrow-sh",
            "pacing":{"timeout":"00:00:30","pause":"00:00:00","settle":"00:00:00"},"low_word_first":true,
            "writes_multiple":false},"order":3,"change":{"back":[1060],"left":[1]},"writes":[1772362000]}]}
            """.ReplaceLineEndings("");
        var sum = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(device)));
        foreach (var hasLeft in (bool[])[false, true])
        {
            await site.StartAfreshAsync(site.Unit.Case.Owners.With(site.Unit.Case.Raw("h33047=1")));
            var path = Path.Combine(site.State, $"device-127.0.0.1-{link.Port}-unit-1.json");
            File.WriteAllText(path, $$"""{"sha256":"{{sum}}","device":{{device}}}""");
            site.HasLeft = hasLeft;
            site.Start();

            await site.ReleaseAsync();

            site.AssertHolds("");
        }
    }

    private static async Task<ContractSite> StartAsync(
        string profile,
        HeatPumpControl control = HeatPumpControl.SgReady,
        string held = ""
    )
    {
        var known = DeviceCase.Of(profile);
        var site = new ContractSite(new ModbusStandIn(known));
        await site.StartAfreshAsync(known.Owners.With(known.Raw(held)), control);
        return site;
    }
}
