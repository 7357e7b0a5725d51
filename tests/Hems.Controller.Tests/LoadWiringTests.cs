using System.Text;
using System.Text.RegularExpressions;
using Hems.Configuration;
using Hems.Controller.Commands;
using Hems.Controller.Service;
using Hems.Controller.Tests.Contract;
using Hems.Controller.Tests.Contract.StandIns;
using Hems.Drivers.Outputs;
using Hems.Drivers.Sensors;
using Hems.Drivers.Simulated;
using Hems.Files;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>Cars and appliances in a site file: their devices, outputs and sensors.</summary>
public sealed class LoadWiringTests : IDisposable
{
    private const string Alfen = "profile: alfen, modbus: 'tcp://127.0.0.1'";
    private const string TwoCars = "cars=[{name: a, device: left}, {name: b, device: right}]";
    private const string TwoChargers = $"devices=[{{name: left, {Alfen}}}, {{name: right, unit: 2, {Alfen}}}]";
    private const string Pump = "loads=[{name: pump, power_kw: 1, minutes: 60}]";

    private readonly TempFolder folder = new();
    private readonly string path;

    public LoadWiringTests() =>
        path = folder.Write(
            "site.yaml",
            "version: 1\nsite: {id: home, latitude: 51.3, longitude: 6.8, time_zone: Europe/Berlin}\ncars: [{name: car}]\n"
        );

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Each_charger_speaks_for_its_own_car_and_an_only_car_has_the_only_charger()
    {
        var (one, two) = (Load($"devices={{{Alfen}}}"), Load(TwoCars, TwoChargers));

        Assert.Equal("car.connected", DeviceBinding.Of(one.Site, "alfen").NameOf("car_connected", one.Site));
        Assert.Equal("b.power_kw", DeviceBinding.Of(two.Site, "right").NameOf("car_kw", two.Site));
        Assert.True(new Abilities(one).Steers);
        Assert.Equal("", Check($"devices={{{Alfen}}}").Error);
    }

    [Theory]
    [InlineData("left and right are chargers", TwoChargers)]
    [InlineData("there is no device lfet. Did you mean left", "cars.0.device=lfet", TwoChargers)]
    [InlineData("two cars have the device left", TwoCars, "cars.1.device=left", TwoChargers)]
    [InlineData("is no charger", "cars.0.device=e3dc", "devices={profile: e3dc, modbus: 'tcp://127.0.0.1'}")]
    [InlineData("needs a server to dial", "devices={profile: ocpp, id: CP1}")]
    [InlineData("has no id", "devices={profile: ocpp}", "ocpp={listen: 127.0.0.1}")]
    [InlineData("id is \"a/b\"", "devices={profile: ocpp, id: a/b}", "ocpp={listen: 127.0.0.1}")]
    [InlineData("Add password_file", "devices={profile: ocpp, id: CP1}", "ocpp={listen: '0.0.0.0:8887'}")]
    [InlineData("id means nothing", $"devices={{id: CP1, {Alfen}}}")]
    [InlineData("Keep one", $"devices={{{Alfen}}}", "outputs={car.power_kw: {mqtt: a}}")]
    [InlineData("is named cooling", "loads={name: cooling, power_kw: 1, minutes: 60}")]
    public void A_mistake_is_refused(string message, params string[] sets) =>
        Check(sets).AssertRefused(Regex.Escape(message));

    [Theory]
    [InlineData("No charger can steer car", "sensors={car.connected: {mqtt: a}}")]
    [InlineData("Nothing tells whether car is plugged in", "outputs={car.power_kw: {mqtt: a}}")]
    [InlineData("A paused car then stays empty", "outputs={car.power_kw: {mqtt: a}}")]
    [InlineData("Nothing can switch pump", Pump, $"devices={{{Alfen}}}")]
    [InlineData("a and b would take 8.3 kW at safe_a", TwoCars, TwoChargers, "grid={max_import_kw: 8}")]
    [InlineData("No car has the charger right", "cars.0.device=left", TwoChargers)]
    [InlineData("go-e has no failsafe", "devices={profile: go-e, http: 'http://127.0.0.1', may_stay: [car]}")]
    [InlineData("add may_stay: [car]", "devices={profile: keba, modbus: 'tcp://127.0.0.1'}")]
    public void Check_says_what_the_wiring_cannot_do(string warning, params string[] sets)
    {
        var outcome = Check(sets);

        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains(warning, Regex.Replace(outcome.Error, @"\s+", " "));
    }

    [Fact]
    public async Task Registers_and_addresses_get_the_power_and_the_switch_and_then_the_safe_state()
    {
        using var registers = new ModbusStandIn(DeviceCase.Of("keba"));
        var requests = new List<string>();
        using var server = new WebServer(
            (request, _) =>
            {
                requests.Add(request.RawUrl!);
                return (200, "");
            }
        );
        var file = Load(
            Pump,
            $"outputs={{car.power_kw: {{{registers.Address}, unit: 255, holding: 5004, scale: 0.5}}, "
                + $"pump: {{http: '{new Uri(server.Url, "/pump")}?to={{value}}'}}}}"
        );
        var devices = file.Live.Open(file.Site, null, saves: false);
        async Task<string> ApplyAsync(Command command)
        {
            foreach (var (_, device) in devices)
            {
                await device.ApplyAsync(command, Day.Start, default);
            }

            return $"{registers.Values["255/h5004"]} {requests[^1]}";
        }

        Assert.Equal("14 /pump?to=ON", await ApplyAsync(ContractCommands.Car(7.4).With(file.Site.Loads[1], 1)));
        Assert.Equal("8 /pump?to=OFF", await ApplyAsync(Command.HandsOff));
        devices.ForEach(each => each.Device.Dispose());
    }

    [Fact]
    public void A_topic_is_released_to_the_safe_power_and_a_relay_lets_the_charger_run()
    {
        var topic = (MqttOutput)
            Load("cars.0.safe_a=10", "outputs={car.power_kw: {mqtt: a, scale: 0.001}}").Live.Outputs[0];
        var wired = Load("outputs={car.power_kw: {gpio: 17}}");
        var relay = (BusOutput)wired.Live.Outputs[0];

        Assert.Equal(("6900", "0"), (topic.Payload(null), topic.Payload(0)));
        Assert.Equal((0, 0, 1), (relay.Release, relay.On, relay.Off));
        Assert.Equal(11, new Abilities(wired).Site.Cars.Single().MinKw);
    }

    [Theory]
    [InlineData("car.connected", "", "on", 1.0)]
    [InlineData("car.connected", "", "false", 0.0)]
    [InlineData("car.connected", "", "Plugged in", 1.0)]
    [InlineData("car.connected", "", "not_connected", 0.0)]
    [InlineData("car.connected", "", "unknown", null)]
    [InlineData("car.soc", "unit: percent", "55", 0.55)]
    [InlineData("car.power_kw", "unit: W", "3680", 3.68)]
    public void Sensors_give_a_cars_readings(string reading, string unit, string payload, double? value)
    {
        var sensor = Load($"sensors={{{reading}: {{mqtt: a, {unit}}}}}").Live.Sensors.Single();

        var read = SensorMessage.Of(sensor, null, Encoding.UTF8.GetBytes(payload)).Value;

        Assert.Equal(value, read is { } known ? Math.Round(known, 6) : null);
    }

    /// <summary>7.5 kW are 10.87 A on three phases, and 2.5 kW as much on one.</summary>
    [Theory]
    [InlineData("go-e", 6.9, 2.3)]
    [InlineData("keba", 7.452, 2.484)]
    [InlineData("alfen", 7.452, 2.484)]
    [InlineData("ocpp", 7.452, 2.484)]
    [InlineData("evcc", 6.9, 2.3)]
    public void A_simulated_charger_offers_what_its_driver_has_sent(string profile, double onThreeKw, double onOneKw)
    {
        string[] sets = ["cars.0.min_kw=1.4"];
        var file = Load(sets);
        var added = new SimulatedProfiles(file, [profile]);
        var wiring = SimulatedWiring.Of(
            file,
            SiteFile.Read(path, YamlText.Load(path), sets, null, added.AddTo),
            added.IsAdded
        );
        var charger = new SimulatedCharger(wiring.Wired!.Live.Devices.Single());
        double?[] asked = [11, 7.5, 2.5, 0, 2.5, 0, 7.5, null];
        var kw = 0.0;

        var offered = asked.Select(
            (each, minute) => kw = charger.Apply(each, kw, Day.Start + Duration.FromMinutes(minute))
        );

        Assert.Equal([11, onThreeKw, 0, 0, onOneKw, 0, onThreeKw], offered.ToList()[..^1]);
        Assert.Equal(profile == "evcc" ? 11 : 4.2, kw, 6);
        Assert.True(wiring.Site.Cars.Single().SwitchesPhases);
    }

    [Theory]
    [InlineData("devices={profile: go-e, http: 'http://127.0.0.1'}", true)]
    [InlineData("devices={profile: go-e, http: 'http://127.0.0.1', may_stay: [car]}", false)]
    [InlineData("sensors={car.connected: {mqtt: a}}", true)]
    public void Plans_count_on_a_car_that_nothing_can_pause_charging_at_once(string wiring, bool isAtOnce)
    {
        var car = new Abilities(Load(wiring)).Site.Cars.Single();
        var off = new Wishes { Cars = default(AssetValues<CarWish>).With("car", new CarWish(CarMode.Off, null)) };

        var need = car.NeedAt(Day.Start, new LoadState { Session = new("car", Day.Start) }, off, DateTimeZone.Utc);

        Assert.Equal(isAtOnce ? Haste.AtOnce : null, need?.Haste);
    }

    [Fact]
    public void Each_example_of_the_manual_is_a_site_that_steers()
    {
        var page = File.ReadAllText(Repository.File("docs/chargers.md"));
        var examples = Regex
            .Matches(page, "(?s)```yaml\n(version.*?)```")
            .Select(match => match.Groups[1].Value)
            .ToList();
        folder.Write("ocpp.secret", "0123456789abcdef");

        Assert.NotEmpty(examples);
        Assert.All(
            examples,
            text => Assert.True(new Abilities(SiteFile.Load(folder.Write("example.yaml", text))).Steers)
        );
    }

    /// <summary>The connection's limit falls between two whole currents, and the stay is too short to fill the car.</summary>
    [Fact]
    public void A_simulated_car_takes_less_through_a_charger_with_coarser_steps()
    {
        using var cli = new Cli();
        var stays = folder.Write("stays.csv", $"arrive,depart,energy_kwh\n{Day.At(1)},{Day.At(5)},50\n");
        string[] simulate = ["simulate", "--json", "--site", path, "--weather", cli.Weather, "--sessions", stays];
        double Kwh(params string[] more) =>
            Cli.Run([.. simulate, "--to", $"{Day.At(6)}", "--set", "grid={max_import_kw: 8}", .. more])["car_kwh"];

        var (inWhole, inTenths) = (Kwh("--profile", "go-e"), Kwh("--profile", "ocpp"));

        Assert.InRange(inTenths - inWhole, 0.01, 4 * 0.69);
        Assert.InRange(Kwh() - inTenths, 0, 4 * 0.069);
        Assert.Equal(inWhole, Kwh("--set", "devices={profile: go-e, http: 'http://127.0.0.1', may_stay: [car]}"));
    }

    private SiteFile Load(params string[] sets) => SiteFile.Load(path, sets);

    private Outcome Check(params string[] sets) =>
        Cli.Run(["check", "--site", path, .. sets.SelectMany(set => new[] { "--set", set })]);
}
