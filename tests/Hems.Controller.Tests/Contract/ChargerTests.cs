using Hems.Configuration;
using Hems.Controller.Tests.Contract.StandIns;
using Hems.Drivers.Profiles;
using Hems.Model.Control;
using static Hems.Controller.Tests.Contract.ContractCommands;

namespace Hems.Controller.Tests.Contract;

/// <summary>What holds for chargers beyond their cases.</summary>
public sealed class ChargerTests
{
    private const string GoE = "@/api/status?filter=car,nrg,amp,frc,psm# ";

    /// <summary>Three phases take 0.69 kW for each A.</summary>
    [Theory]
    [InlineData("go-e", 7.5, GoE + "amp=10 frc=2")]
    [InlineData("go-e", 11, GoE + "amp=16 frc=2")]
    [InlineData("alfen", 7.5, "h1210:fhi=10.8")]
    [InlineData("alfen", 4.1, "h1210:fhi=0")]
    [InlineData("keba", 7.5, "h5004=10800 h5016=6000 h5018=60")]
    public async Task A_current_is_never_rounded_up(string profile, double kw, string held)
    {
        using var site = await StartAsync(profile, car: "min_kw: 4.2");

        await site.SteerAsync(Car(kw));

        site.AssertHolds(held);
    }

    [Theory]
    [InlineData("go-e", GoE + "amp=8")]
    [InlineData("alfen", "h1210:fhi=8")]
    [InlineData("keba", "h5004=8000 h5016=8000 h5018=60")]
    public async Task A_paused_car_is_released_to_its_safe_current(string profile, string held)
    {
        using var site = await StartAsync(profile, car: "safe_a: 8");
        await site.SteerAsync(Car(0));

        await site.ReleaseAsync();

        site.AssertHolds(held);
    }

    [Fact]
    public async Task Phases_wait_until_the_car_has_stopped()
    {
        using var site = await StartAsync("alfen");
        await site.SteerAsync(Car(6.9));
        await site.Unit.HoldAsync(site.Unit.Values.With(site.Unit.Case.Raw("h344:fhi=6900")));

        await site.SteerAsync(Car(2.3));
        site.AssertHolds("h344:fhi=6900 h1210:fhi=0");

        await site.Unit.HoldAsync(site.Unit.Values.With(site.Unit.Case.Raw("h344:fhi=0")));
        await site.ApplyAsync(Car(2.3));
        site.AssertHolds("h1215=1 h1210:fhi=0");

        await site.SteerAsync(Car(2.3));
        site.AssertHolds("h1215=1 h1210:fhi=10");
    }

    [Fact]
    public async Task A_charger_that_is_stuck_on_one_phase_charges_on_that_and_says_so()
    {
        using var site = await StartAsync("alfen");
        await site.Unit.HoldAsync(site.Unit.Values.With(site.Unit.Case.Raw("h1215=1")));
        site.Unit.Ignores = "1/h1215";
        await site.SteerAsync(Car(6.9));
        site.AssertHolds("h1215=1 h1210:fhi=0");

        site.Pass(seconds: 300);

        Assert.Contains("does not switch its phases", (await site.TryAsync(Car(6.9)))?.Message);
        site.AssertHolds("h1215=1 h1210:fhi=10");
    }

    [Fact]
    public async Task Without_may_stay_a_pause_becomes_the_least_current_and_the_phases_stay()
    {
        using var site = await StartAsync("go-e", mayStay: "battery");

        foreach (var kw in (double[])[11, 2.3, 0])
        {
            await site.SteerAsync(Car(kw));
        }

        site.AssertHolds(GoE + "amp=6 frc=2");
        Assert.DoesNotContain(site.Unit.Writes, write => write.Values.ContainsValue("1"));
        Assert.Equal(4.2, new Abilities(site.Load()).Site.Cars.Single().MinKw, 6);
    }

    [Fact]
    public async Task Keba_gets_a_write_every_5_s_at_most_is_fed_within_its_time_out_and_is_lowered_at_its_next_turn()
    {
        using var site = await StartAsync("keba", car: "min_kw: 4.2");
        var random = new Random(1);
        var (kw, overSeconds) = (11.0, 0);
        for (var cycle = 0; cycle < 600; cycle++)
        {
            kw = cycle < 400 && cycle % 10 == 0 ? random.Next(42, 110) / 10.0 : kw;
            Assert.True(await site.TryAsync(Car(kw)) is null or { IsPending: true });
            overSeconds = RawPoints.Whole(site.Unit.Values["255/h5004"]) * 0.69 / 1000 > kw ? overSeconds + 2 : 0;
            Assert.InRange(overSeconds, 0, 4);
            site.Pass(seconds: 2);
        }

        var times = site.Unit.Writes.ConvertAll(write => write.Time);
        Assert.All(
            times.Zip(times.Skip(1), (one, next) => (next - one).TotalSeconds),
            gap => Assert.InRange(gap, 5, 45)
        );
        Assert.Equal("60", site.Unit.Values["255/h5018"]);
    }

    [Fact]
    public async Task An_older_evcc_is_read_under_result()
    {
        using var server = new Testing.Peers.WebServer(
            (_, _) => (200, """{"result": {"loadpoints": [{}, {"chargePower": 2300, "connected": true}]}}""")
        );
        using var site = await StartAsync("evcc");
        site.HasLeft = true;
        site.Neighbour = $"profile: evcc, http: \"{server.Url}\", parameters: {{loadpoint: 2}}";
        site.Start();

        var values = await site.Device.ReadAsync(default);

        Assert.Equal((2.3, 1), (Math.Round(values[ChargerProfiles.Power], 6), values[ChargerProfiles.Connected]));
    }

    [Fact]
    public async Task An_own_profile_steers_a_charger_in_whole_amps()
    {
        using var site = await StartAsync("keba", car: "max_kw: 3.7");
        site.WriteProfile(
            "keba",
            """
            unit: 255
            stays: [car]
            settings: {amps: {holding: 5004, release: original}}
            intents: {car-charge: {amps: value}, car-pause: {amps: 0}}
            """
        );
        site.Start();

        await site.ApplyAsync(Car(2.5));
        site.AssertHolds("h5004=10");

        await site.ApplyAsync(Command.HandsOff);
        site.AssertHolds("");
    }

    private static async Task<ContractSite> StartAsync(
        string profile,
        string car = "min_kw: 1.4",
        string mayStay = "car"
    )
    {
        var site = new ContractSite(await StandIn.StartAsync(DeviceCase.Of(profile), 0))
        {
            Car = car,
            MayStay = mayStay,
        };
        site.Start();
        return site;
    }
}
