using System.Text;
using Hems.Configuration;
using Hems.Mqtt;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>A home without a heat pump, with a hybrid inverter and a second battery.</summary>
public sealed class SolarHomeTests : IDisposable
{
    private const int MainMode = 10;
    private const int GarageMode = 12;

    private static readonly string Example = Repository.File("config/solar-home.yaml");

    private readonly Cli cli = new();

    [Theory]
    [InlineData("heat_pump={max_heat_kw: 9}", "a heat_pump and no zones")]
    [InlineData("hot_water={volume_l: 200}", "hot_water needs a heat pump")]
    [InlineData("control.season=auto", "control.season needs a heat pump")]
    [InlineData("batteries.0.name=battery", "the name battery is kept")]
    [InlineData("batteries=[{name: a, capacity_kwh: 1}, {name: a, capacity_kwh: 2}]", "two batteries are named a")]
    [InlineData("batteries=[{capacity_kwh: 1}]", "has no name")]
    [InlineData("batteries.0.hybrid_inverter_kw=3", "two batteries have hybrid_inverter_kw")]
    [InlineData("grid.max_import_kw=0", "an island has one battery")]
    public void A_file_that_cannot_be_so_is_refused(string change, string problem) =>
        Cli.Run("check", "--site", Example, "--set", change).AssertRefused(problem);

    [Theory]
    [InlineData("batteries.0.device=secnod", "no device secnod. Did you mean second")]
    [InlineData("batteries.0.device=meter", "the device meter has no battery")]
    [InlineData("control.objective=cost", "first and second would each get the whole battery's power")]
    public void Each_battery_needs_an_inverter_of_its_own(string change, string problem)
    {
        const string Devices = """
            devices=[{name: first, profile: sungrow-sh, modbus: "tcp://127.0.0.1:1"},
                {name: second, profile: victron-gx, modbus: "tcp://127.0.0.1:2"},
                {name: meter, profile: eastron-sdm630, modbus: "tcp://127.0.0.1:3"}]
            """;

        Cli.Run("check", "--site", Example, "--set", Devices, "--set", "tariff=null", "--set", change)
            .AssertRefused(problem);
    }

    [Fact]
    public void Two_batteries_cannot_be_at_one_address()
    {
        const string Devices = """
            devices=[{name: first, profile: sungrow-sh, modbus: "tcp://127.0.0.1:1"},
                {name: second, profile: sungrow-sh, modbus: "tcp://127.0.0.1:1"}]
            """;

        Cli.Run(
                "check",
                "--site",
                Example,
                "--set",
                Devices,
                "--set",
                "tariff=null",
                "--set",
                "batteries.0.device=second"
            )
            .AssertRefused("first and second have one profile, address and unit");
    }

    [Fact]
    public void Check_names_the_device_that_keeps_a_battery_from_the_grid()
    {
        string[] changes =
        [
            """
                devices=[{name: first, profile: sungrow-sh, modbus: "tcp://127.0.0.1:1"},
                    {name: second, profile: victron-gx, modbus: "tcp://127.0.0.1:2"}]
                """,
            "tariff=null",
            "batteries.0.device=second",
            "battery.grid_export=true",
        ];

        var warnings = SiteReview.Warnings(SiteFile.Load(Example, changes)).ToList();

        Assert.Single(
            warnings,
            each => each.Contains("grid_export of battery: the device of garage lacks battery-limit-charge")
        );
        Assert.Single(warnings, each => each.Contains("no room is kept"));
    }

    [Fact]
    public void A_battery_of_size_0_is_left_out_and_its_hybrid_inverter_stays()
    {
        var withoutFirst = SiteFile.Load(Example, ["battery.capacity_kwh=0"]).Site;
        var withoutGarage = SiteFile.Load(Example, ["batteries.0.capacity_kwh=0"]).Site;

        Assert.Equal("garage", Assert.Single(withoutFirst.Batteries).Name);
        Assert.Equal(5, withoutFirst.Pv[0].InverterKw!.Value, 1e-9);
        Assert.Equal("battery", Assert.Single(withoutGarage.Batteries).Name);
    }

    [Fact]
    public void Plans_and_cosim_name_each_battery_and_the_sum_closes_the_balance()
    {
        string[] files = ["--site", Example, "--weather", cli.Weather, "--prices", cli.Prices];

        var plan = Cli.Run(["plan", .. files, "--at", "2024-03-04T00:00Z", "--json"]).Json;
        var reply = Cli.Pipe(
            """{"time": "2024-03-04T00:00Z", "readings": {"soc": 0.4, "garage.soc": 0.7, "battery_kw": 0}}""",
            ["cosim", .. files]
        ).Json;

        Assert.All(
            plan.GetProperty("steps").EnumerateArray(),
            step =>
            {
                double Kw(string name) => step.GetProperty(name).GetDouble();
                Assert.Equal(Kw("battery.power_kw") + Kw("garage.power_kw"), Kw("battery_kw"), 1e-5);
                Assert.Equal(Kw("household_kw") + Kw("battery_kw") - Kw("pv_kw"), Kw("grid_kw"), 1e-5);
            }
        );
        Assert.Equal(["garage"], reply.GetProperty("assets").EnumerateObject().Select(asset => asset.Name));
        Assert.Equal(
            ("mpc", 0.7),
            (reply.GetProperty("mode").GetString(), reply.GetProperty("estimate").GetProperty("garage.soc").GetDouble())
        );
    }

    [Fact]
    public void It_can_be_simulated_reported_and_sized()
    {
        string[] files = ["--site", Example, "--weather", cli.Weather, "--prices", cli.Prices];

        var table = Cli.Run(["simulate", .. files, "--compare", "--report", cli.Folder.Path("report.html")]);
        var study = Cli.Run(["size", .. files, "--vary", "batteries.0.capacity_kwh=2,6", "--json"]).Json;

        Assert.Equal((0, false), (table.ExitCode, table.Out.Contains("Room", StringComparison.Ordinal)));
        Assert.Equal(2, study.GetProperty("candidates").GetArrayLength());
    }

    [Theory]
    [InlineData("--heat-pump-kw")]
    [InlineData("--floor-area-m2")]
    public void Init_writes_such_a_home(string nothing)
    {
        var path = cli.Folder.Path("site.yaml");
        const string Answers =
            "--yes --latitude 51 --longitude 7 --pv-kw 9 --battery-kwh 10 --hybrid-inverter-kw 5 --inverter sungrow-sh "
            + "--inverter-address tcp://127.0.0.1:1 --second-battery-kwh 5 "
            + "--second-inverter victron-gx --second-inverter-address tcp://127.0.0.1:2";

        Assert.Equal(0, Cli.Run(["init", "--site", path, nothing, "0", .. Answers.Split(' ')]).ExitCode);

        var file = SiteFile.Load(path, ["control.mode=mpc"]);
        Assert.Equal(
            (false, 5, null),
            (file.Site.HasHeating, file.Site.HybridInverterKw, SiteReview.Obstacle(file)?.Message)
        );
        Assert.Equal(
            ["inverter", "second-inverter"],
            file.Site.Batteries.Select(battery => new Abilities(file).DevicesOf(battery).Single().Name)
        );
    }

    [Fact]
    public async Task The_service_gives_each_inverter_its_own_batterys_command_and_shows_both()
    {
        // Input registers in this order. The last two stand for the second inverter's charge and power.
        var readings = new Dictionary<string, double>
        {
            ["grid_kw"] = 0.9,
            ["pv_kw"] = 0,
            ["soc"] = 0.1,
            ["battery_kw"] = 0.6,
            ["tank_c"] = 0.7,
            ["flow_c"] = -0.2,
        };
        await using var home = new WiredSite("solar-home", Instant.FromUtc(2025, 1, 6, 1, 0), outdoorC: 2, readings);
        home.Folder.Write(
            "profiles/first.yaml",
            Inverter("grid_kw: {input: 0, scale: 0.01}\n  pv_kw: {input: 1, scale: 0.01}", 2, MainMode)
        );
        home.Folder.Write("profiles/second.yaml", Inverter("", 4, GarageMode));
        home.Sets.AddRange([
            $"devices=[{{profile: second, {home.Modbus}}}, {{profile: first, {home.Modbus}}}]",
            "batteries.0.device=second",
            """tariff.import={price_per_kwh: 0.6, windows: [{from: "02:00", to: "03:00", price_per_kwh: 0.05}]}""",
        ]);
        await home.StartAsync();
        await home.PassAsync(20);

        // The cheap hour is for the first battery, which may buy. The other must not discharge into it.
        Assert.Equal((3, 1), (home.Plant["holding", MainMode], home.Plant["holding", GarageMode]));
        Assert.InRange(home.Plant["holding", MainMode + 1], 100, 500);
        var state = await home.ReadAsync("/api/state");
        double Read(string name) => state.GetProperty("readings").GetProperty(name).GetDouble();
        Assert.Equal(
            (0.1, 0.7, 0.6, -0.2, 0.4),
            (Read("soc"), Read("garage.soc"), Read("battery.power_kw"), Read("garage.power_kw"), Read("battery_kw"))
        );
        Assert.Equal(
            "hold",
            state.GetProperty("command").GetProperty("assets").GetProperty("garage").GetProperty("mode").GetString()
        );
        Assert.Empty(state.GetProperty("notices").EnumerateArray());
        Assert.Matches(
            "hems_asset_soc.*asset=\"garage\".* 0.7",
            (await home.SendAsync(WiredSite.Caretaker, "/metrics")).Body
        );
        await home.Service.UntilAsync(() => home.Shared.Totals?.Minutes > 14);
        var total = (await home.ReadAsync("/api/history?period=day")).GetProperty("total");
        Assert.Equal(
            0.2 * total.GetProperty("minutes").GetDouble() / 60,
            total.GetProperty("garage.discharge_kwh").GetDouble(),
            0.02
        );
        Assert.Contains(
            "garage.soc",
            Encoding.UTF8.GetString(new Discovery(SiteFile.Load(Example).Site, "ha").Messages().Single().Payload),
            StringComparison.Ordinal
        );

        await using var browser = await home.BrowseAsync(WiredSite.Caretaker, 1000);
        await browser.VisitAsync("now", "Charging the battery now", "solar-home");
        await browser.ShowsAsync("#now-view", "Battery garage");
        await browser.VisitAsync("plan", "from the grid", "solar-home");
        await browser.VisitAsync("history", "Household", "solar-home");
        await browser.VisitAsync("settings", "Your devices control themselves", "solar-home");
        Assert.Empty(browser.Complaints);
        await home.StopAsync();
        Assert.Equal((0, 0), (home.Plant["holding", MainMode], home.Plant["holding", GarageMode]));
    }

    public void Dispose() => cli.Dispose();

    private static string Inverter(string meters, int input, int holding) =>
        $$"""
            timeout_seconds: 20
            readings:
              {{meters}}
              soc: {input: {{input}}, scale: 0.01}
              battery_kw: {input: {{input + 1}}, type: s16, scale: 0.01}
            settings:
              mode: {holding: {{holding}}, release: 0}
              power_kw: {holding: {{holding + 1}}, scale: 0.01, release: 0}
            intents:
              battery-hold: {mode: 1}
              battery-limit-charge: {power_kw: value, mode: 2}
              battery-charge: {power_kw: value, mode: 3}
            """;
}
