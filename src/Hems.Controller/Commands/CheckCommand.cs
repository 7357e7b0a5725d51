using System.CommandLine;
using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Controller.Service;
using Hems.Grid.Eebus;
using Hems.Model;
using Hems.Model.Assets;
using Hems.Model.Buildings;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Loads;
using Hems.Model.Sites;

namespace Hems.Controller.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("check", "Validate a site file.");
        var options = new SiteOptions(command);
        var devices = command.Flag("--devices", "Also read every device and sensor, and show what it reports.");
        var providers = command.Flag("--providers", "Also ask every provider of weather, prices, PV and CO2 once.");
        var exercises = command.Flag(
            "--exercise",
            "Also take the devices through their states, check the response, and write a record."
        );
        var exercise = new ExerciseOptions(command, terminal);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var file = options.Load(parsed);
                Check(file, terminal);
                var sound = !(devices(parsed) || exercises(parsed)) || await ReadAsync(file, terminal, cancellation);
                sound &= !providers(parsed) || await ProviderCheck.RunAsync(file, terminal, cancellation);
                return (!exercises(parsed) || await exercise.RunAsync(parsed, file)) && sound ? 0 : CommandLine.Failure;
            }
        );
        return command;
    }

    private static async Task<bool> ReadAsync(SiteFile file, Terminal terminal, CancellationToken cancellation)
    {
        var dialled = file.Live with { Devices = [.. file.Live.Devices.Where(device => !device.IsOnServer())] };
        var sound = await DeviceCheck.RunAsync(file with { Live = dialled }, terminal, cancellation);
        foreach (var device in file.Live.Devices.Where(device => EebusKeys.SkiOf(device) is not null))
        {
            await terminal.Out.WriteLineAsync($"{device.Name}: not read, since {ServiceOnlyChannel.Reason}");
        }

        return await ChargerCheck.RunOcppAsync(file, terminal, cancellation) && sound;
    }

    private static void Check(SiteFile file, Terminal terminal)
    {
        var site = file.Site;
        var obstacle = SiteReview.Obstacle(file);
        if (obstacle is not null && file.Live.IsWired)
        {
            throw obstacle;
        }

        string?[] lines =
        [
            $"{file.Path} is valid.",
            $"  Site       {site.Id}, objective {Spelling.Word(site.Control.Objective)}, {site.Control.HorizonHours} h ahead",
            .. site.Zones.Select(zone => Describe(zone, site)),
            site.HasHeating
                ? $"  Heat pump  {site.HeatPump.MaxHeatKw:0.##} kW, control {Spelling.Word(site.HeatPump.Control)}"
                : "  Heat pump  none",
            site.HeatPump.Capacity is null ? null : DescribePoints(site.HeatPump),
            site.HeatPump.StandbyKw > 0 ? $"  Standby    {site.HeatPump.StandbyKw * 1000:0} W" : null,
            site.HeatPump.BackupHeaterKw > 0 ? $"  Backup     {site.HeatPump.BackupHeaterKw} kW" : null,
            site.HotWater is { } tank ? $"  Hot water  {tank.VolumeL} l, {tank.MinC} to {tank.MaxC} °C" : null,
            .. PlantRoom(site),
            site.Pv.Count > 0 ? $"  PV         {site.Pv.Sum(array => array.PeakKw):0.##} kWp" : null,
            .. site.Batteries.Select(Describe),
            .. site.Loads.Select(Describe),
            .. ProviderCheck.Describe(file),
            .. file.Live.Devices.Select(device => $"  Device     {device.Name}: {device.Profile.Title}"),
            .. file.Live.Outputs.Select(output => $"  Output     {output.Name}: {output.Target}"),
            file.Live.Eebus?.ControlBoxSki is { } ski ? $"  Paired     control box, SKI {ski}" : null,
            obstacle is null ? null : $"It can be planned and simulated. For hems run, {obstacle.Problem}",
        ];
        terminal.Out.WriteLine(string.Join(Environment.NewLine, lines.OfType<string>()));
        terminal.Warn(SiteReview.Warnings(file));
    }

    private static string DescribePoints(HeatPump pump)
    {
        string At(double outdoorC) =>
            $"{pump.MostHeatKw(outdoorC):0.0} kW at COP {pump.Cop(outdoorC, 35):0.0} from {pump.SourceC(outdoorC)} °C";
        var points = pump.Source == HeatSource.Air ? $"{At(-7)}, {At(7)}" : At(0);
        var overruled = pump.ConstantCop is null ? "" : "; constant_cop replaces their COPs";
        return $"  Its points {Spelling.Word(pump.Source)} source: {points}, to a flow of 35 °C; "
            + $"fixed draw {pump.RunningKw:0.00} kW{overruled}";
    }

    private static string Describe(Battery battery) =>
        $"  Battery    {(battery.Name == Battery.FirstKey ? "" : $"{battery.Name}, ")}{battery.CapacityKwh} kWh"
        + (battery.HybridInverterKw is { } kw ? $", with the PV on an inverter of {kw} kW" : "")
        + (battery.Device is { } device ? $", device {device}" : "");

    private static string Describe(ILoad load) =>
        load is Car car
            ? $"  Car        {car.Name}, {car.CapacityKwh} kWh, {car.MinKw} to {car.MaxKw} kW, safe at {car.SafeAmps} A"
                + (car.Device is { } device ? $", device {device}" : "")
            : $"  Load       {load.Name}, {load.MaxKw} kW for {((Appliance)load).Minutes} minutes";

    private static string Describe(Zone zone, Site site)
    {
        var hours = (zone.RoomCapacityKwhPerK + zone.SlabCapacityKwhPerK) * 1000 / zone.LossWPerK;
        return $"  Zone       {zone.Name}, {zone.Comfort.LowC} to {zone.Comfort.HighC} °C, time constant {hours:0} h, "
            + $"design load {SiteReview.DesignLoadKw(zone, site):0.0} kW at {SiteReview.DesignOutdoorC(site)} °C";
    }

    private static string?[] PlantRoom(Site site) =>
        [
            site.Control.Season == Season.Heating
                ? null
                : $"  Cooling    {Spelling.Word(site.Cooling.Kind)}, season {Spelling.Word(site.Control.Season)}",
            site.Buffer is { } buffer ? $"  Buffer     {buffer.VolumeL} l, up to {buffer.MaxC} °C" : null,
            site.ColdStore is { } store ? $"  Cold store {store.VolumeL} l, down to {store.MinC} °C" : null,
            site.Collector is { } collector ? $"  Collectors {collector.AreaM2} m²" : null,
            .. site.Sources.Select(source =>
                $"  {source.Heading, -10} {source.PowerKw} kW{(source.HeatsTank ? " in the tank" : "")}"
            ),
            site.Grid.IsIsland ? "  Grid       none: an island" : null,
        ];
}
