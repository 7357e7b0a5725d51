using Hems.Model.Control;
using Hems.Model.Heating;

namespace Hems.Drivers.Tests;

public sealed class RegisterMapTests
{
    private const string Pump = "compressor_running=1 flow_c=35 heat_pump_kw=1.2 outdoor_c=-3.7 return_c=30";
    private const string Inverter = "battery_kw=-0.5 grid_kw=0.25 pv_kw=1.2 soc=0.5";

    /// <summary>
    /// A chain of common block, storage (5 kW, rates in hundredths of a percent) and a meter, from 40000.
    /// </summary>
    private const string Storage =
        "h40000=21365 h40001=28243 h40002=1 h40003=66 h40070=124 h40071=24 h40072=500 h40088=1 h40075=0 h40078=5000 h40092=-2 "
        + "h40082=10000 h40083=10000 h40095=-2 h40085=0 h40087=0 h40096=203 h40097=105 h40114=2500 h40118=-1 ";

    private const string SunSpec = Storage + "h40203=113 h40204=60 h40225=1200f h40265=65535 h40266=0";
    private const string Fronius =
        Storage + "h40203=160 h40204=88 h40207=-1 h40224=7000 h40244=5000 h40264=0 h40284=5000";

    [TheoryWith(Needs.Pymodbus)]
    [InlineData("stiebel-isg", "1", "i506=-37 i514=350 i515=300 i521=-32768 i2500=80 i3679=12", Pump)]
    [InlineData(
        "idm-navigator",
        "1",
        "h1000=-3.7F h1014=-1F h1050=35F h1052=30F h4122=1.2F h1790=4F h1100=1",
        Pump + " thermal_kw=4"
    )]
    [InlineData(
        "lambda",
        "1",
        "h2=-37 h1004=3500 h1005=3000 h2002=-3000 h1010=4500 h1011=40 h1012=1200",
        Pump + " thermal_kw=4"
    )]
    [InlineData("stiebel-isg", "1", "i517=415", "buffer_c=41.5")]
    [InlineData("idm-navigator", "1", "h1008=41.5F", "buffer_c=41.5")]
    [InlineData("lambda", "1", "h3002=450 h3003=380", "buffer_c=41.5")]
    [InlineData("nibe-s", "1", "i1=-37 i5=350 i7=300 i9=480 i406=65535 i2305=120D i1100=1", Pump + " tank_c=48")]
    [InlineData("daikin-homehub", "1", "i30=1 i40=3500 i41=3000 i42=32766 i43=-370 i50=120", Pump)]
    [InlineData("weishaupt", "1", "i30001=-37 i33104=350 i33105=300 i32102=-32767 i33103=45 i33126=1200", Pump)]
    [InlineData(
        "victron-gx",
        "100",
        "h842=-500 h843=50 h820=400 h821=-100 h822=-50 h808=0 h809=0 h810=0 h811=100 h812=100 h813=0 h850=1000",
        Inverter
    )]
    [InlineData("sungrow-sh", "1", "i13022=500 i5213=500D i5016=1200D i13009=-250D", Inverter)]
    [InlineData("huawei-sun2000", "1", "h37760=500 h37765=-500d h32064=1200d h37113=-250d", Inverter)]
    [InlineData("sunspec", "1", SunSpec, "grid_kw=0.25 max_kw=5 pv_kw=1.2 soc=0.5")]
    [InlineData("fronius-gen24", "1,200", Fronius, "battery_kw=-0.5 grid_kw=0.25 max_kw=5 pv_kw=1.2 soc=0.5")]
    [InlineData("eastron-sdm630", "1", "i52=-1500f", "grid_kw=-1.5")]
    [InlineData("eastron-sdm72", "1", "i52=-1500f", "grid_kw=-1.5")]
    [InlineData("eastron-sdm120", "1", "i12=-1500f", "grid_kw=-1.5")]
    [InlineData("shelly-pro-3em", "1", "i1013=-1500F", "grid_kw=-1.5")]
    public async Task Is_read_with_its_scales_signs_and_sentinels(
        string profile,
        string units,
        string map,
        string readings
    )
    {
        using var peer = RawMap.Serve(units, map);
        using var device = Buses.Open(profile, peer);

        Assert.Equal(readings, (await device.ReadAsync(default)).Text());
    }

    [TheoryWith(Needs.Pymodbus)]
    [InlineData("stiebel-isg", "h4000=1 h4001=0 h4002=0", "h4001=0 h4002=1", "h4001=1 h4002=0")]
    [InlineData("nibe-s", "h3032=1 h6008=1", "h6008=0", "h6008=2")]
    [InlineData("daikin-homehub", "h55=0", "h55=1", "h55=2")]
    [InlineData("idm-navigator", "h74=0F", "h74=0F", "h74=2F")]
    [InlineData("lambda", "h102=0", "h102=0", "h102=2000")]
    public async Task A_heat_pump_takes_the_SG_Ready_states(
        string profile,
        string normal,
        string blocked,
        string raised
    )
    {
        using var peer = RawMap.Serve("1", normal);
        using var device = Buses.Open(profile, peer, HeatPumpControl.SgReady);
        foreach (
            var (state, map) in new[] { (SgReady.Blocked, blocked), (SgReady.Raised, raised), (SgReady.Normal, normal) }
        )
        {
            await device.ApplyAsync(Command.HandsOff with { HeatPump = new(state) }, Day.Start, default);
            peer.AssertHolds(map);
        }
    }

    /// <summary>Charge and discharge are at 2 kW.</summary>
    [TheoryWith(Needs.Pymodbus)]
    [InlineData(
        "sunspec",
        "1",
        SunSpec,
        "",
        "h40075=2 h40082=0 h40085=120",
        "h40075=2 h40082=-4000 h40087=1",
        "h40075=1 h40082=10000 h40083=-4000"
    )]
    [InlineData(
        "fronius-gen24",
        "1,200",
        Fronius,
        "",
        "h40075=2 h40082=0 h40085=120",
        "h40075=2 h40082=-4000 h40087=1",
        "h40075=1 h40083=-4000"
    )]
    [InlineData(
        "victron-gx",
        "100",
        "h2704=-1 h2716=0d h842=-500 h820=400 h821=0 h822=0",
        "",
        "h2704=0",
        "h2704=-1 h2716=2900d",
        "h2716=-1100d"
    )]
    [InlineData(
        "sungrow-sh",
        "1",
        "h13049=0 h13050=204 h33047=600",
        " h13051=0",
        "h13049=0 h33047=1",
        "h13049=2 h13050=170 h13051=2000 h33047=600",
        "h13050=187"
    )]
    [InlineData(
        "huawei-sun2000",
        "1",
        "h47100=0 h47077=5000d h47087=0",
        " h47083=0 h47246=1 h47247=0d h47249=0d",
        "h47077=0d h47100=0",
        "h47077=5000d h47087=1 h47247=2000d h47083=2 h47246=0 h47100=1",
        "h47249=2000d h47100=2"
    )]
    public async Task An_inverter_follows_each_mode_and_ends_as_it_began(
        string profile,
        string units,
        string auto,
        string scratch,
        string hold,
        string charge,
        string discharge
    )
    {
        using var peer = RawMap.Serve(units, auto + scratch);
        using var device = Buses.Open(profile, peer);
        foreach (
            var (mode, map) in new[]
            {
                (BatteryMode.Hold, hold),
                (BatteryMode.Charge, charge),
                (BatteryMode.Discharge, discharge),
                (BatteryMode.Auto, auto),
            }
        )
        {
            await device.ApplyAsync(Command.HandsOff with { Battery = new(mode, 2) }, Day.Start, default);
            peer.AssertHolds(map);
        }
    }

    [FactWith(Needs.Pymodbus)]
    public async Task Under_SG_Ready_1_1_both_contacts_are_never_closed()
    {
        using var peer = Testing.Peers.PymodbusDevice.Relays();
        var profile = Profiles.ProfileFile.BuiltIn("waveshare-relay") with { Pacing = Buses.Patient };
        using var device = new DeviceSettings("relays", profile)
        {
            Link = Buses.Link(peer.Address),
            SgReady = [0, 1],
            OnlyLimits = true,
        }.Open(default);

        await device.ApplyAsync(Command.HandsOff with { HeatPump = new(SgReady.Forced) }, Day.Start, default);

        Assert.Equal((0, 1), (peer["coil", 0], peer["coil", 1]));
    }

    /// <summary>A 5 kW inverter gives 3 kW and exports 2 kW. For 0.5 kW of export it may give 1.5 kW, or 30 %.</summary>
    [FactWith(Needs.Pymodbus)]
    public async Task A_SunSpec_inverter_is_turned_down_to_the_export_limit_and_released()
    {
        using var peer = RawMap.Serve(
            "1",
            "h40000=21365 h40001=28243 h40002=1 h40003=66 h40070=103 h40071=50 h40084=3000 h40085=0 "
                + "h40122=121 h40123=30 h40124=500 h40144=1 h40154=123 h40155=24 h40159=10000 h40161=0 h40163=0 h40177=-2 "
                + "h40180=203 h40181=105 h40198=-2000 h40202=0 h40287=65535 h40288=0"
        );
        using var device = Buses.Open("sunspec", peer);

        await device.ApplyAsync(Command.HandsOff with { ExportLimitKw = 0.5 }, Day.Start, default);
        peer.AssertHolds("h40159=3000 h40161=120 h40163=1");
        await device.ApplyAsync(Command.HandsOff, Day.Start, default);
        peer.AssertHolds("h40163=0");
    }
}
