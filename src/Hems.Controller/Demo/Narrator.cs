using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Simulation.Results;
using NodaTime;

namespace Hems.Controller.Demo;

/// <summary>Plays the resident and the grid operator, and tells what the home does.</summary>
internal sealed class Narrator(Terminal terminal, Site site)
{
    private const int StepsPerLine = 8;

    private readonly List<TraceStep> steps = [];
    private bool? isConnected;

    public void Introduce(LiveSettings live)
    {
        terminal.Out.WriteLine("The real service controls a simulated family house with a car, on a fast clock.");
        terminal.Out.WriteLine(
            "Weather and prices are generated, not measured. Everything runs on this machine's loopback:"
        );
        terminal.Out.WriteLine($"  forecasts  {live.Weather[0].Origin}");
        foreach (var device in live.Devices)
        {
            terminal.Out.WriteLine($"  {device.Name,-10} {device.Link?.Address} ({device.Profile.Name})");
        }

        terminal.Out.WriteLine($"  broker     127.0.0.1:{live.Mqtt.Port}");
        if (live.Web is { } web)
        {
            terminal.Out.WriteLine($"Open {WebSettings.SignInLink(new Uri($"http://{web.Listen}/"), web.ResidentToken!)}");
            terminal.Out.WriteLine($"Try: mosquitto_sub -p {live.Mqtt.Port} -t hems/{site.Id}/state");
            terminal.Out.WriteLine(
                $"     mosquitto_pub -p {live.Mqtt.Port} -t hems/{site.Id}/zone/house/setpoint/set -m 22"
            );
            terminal.Out.WriteLine("Ctrl+C stops it.");
        }

        terminal.Out.WriteLine();
        terminal.Out.WriteLine("Two hours   Price  Outdoor   Room   Tank  Battery     PV   Heat pump    Car   Grid");
        terminal.Out.WriteLine("from      EUR/kWh       °C     °C     °C        %     kW          kW     kW     kW");
    }

    public void Tell(TraceStep? step)
    {
        steps.AddRange(step is null ? [] : [step]);
        if (steps.Count < StepsPerLine)
        {
            return;
        }

        var (all, last) = (steps.ConvertAll(trace => trace.Step), steps[^1].Step);
        terminal.Out.WriteLine(
            $"{all[0].Time.InZone(site.Location.TimeZone):ddd HH:mm}{all.Average(s => s.ImportPrice),8:0.00}{last.OutdoorC,9:0.0}"
                + $"{last.Zones[0].RoomC,7:0.0}{last.TankC,7:0}{last.Soc * 100,9:0}{all.Average(s => s.PvKw),7:0.0}"
                + $"{all.Average(s => s.HeatPumpKw),12:0.0}{all.Average(s => s.LoadsKw),7:0.0}"
                + $"{Math.Round(all.Average(s => s.GridKw), 1) + 0.0,7:0.0}"
        );
        steps.Clear();
    }

    public void Tell(Readings readings)
    {
        var before = isConnected;
        isConnected = readings.Connected[site.Loads[0].Key];
        if (before is not null && isConnected != before)
        {
            var time = readings.Time.InZone(site.Location.TimeZone);
            terminal.Out.WriteLine($"  The car {(isConnected == true ? "is plugged in" : "leaves")} at {time:HH:mm}.");
        }
    }

    public async Task PlayAsync(Duration elapsed, Instant now, DemoClient client)
    {
        if (elapsed == Duration.FromHours(12))
        {
            terminal.Out.WriteLine("  A resident asks for 20 kWh in the car by 06:30 each day.");
            await client.SendAsync("car/car/target/set", """{"energy_kwh": 20, "by": "06:30"}""");
        }
        else if (elapsed == Duration.FromHours(24))
        {
            terminal.Out.WriteLine("  A resident raises the setpoint from 21 to 22 °C.");
            await client.SendAsync("zone/house/setpoint/set", "22");
        }
        else if (elapsed == Duration.FromHours(34))
        {
            terminal.Out.WriteLine("  The grid operator announces a block from 14:00 to 16:00.");
            var (start, end) = (Spelling.Time(now + Duration.FromHours(4)), Spelling.Time(now + Duration.FromHours(6)));
            await client.SendAsync(
                "grid/signal/set",
                $$"""{"id": "demo", "kind": "block", "start": "{{start}}", "end": "{{end}}"}"""
            );
        }
    }

    public void Conclude(Indicators sums, int plans, bool released)
    {
        terminal.Out.WriteLine();
        terminal.Out.WriteLine(
            $"{plans} plans, {sums.CompressorStarts} compressor starts, room from {sums.RoomMinC:0.0} to {sums.RoomMaxC:0.0} °C."
        );
        terminal.Out.WriteLine(
            $"{sums.HeatKwh + sums.HotWaterKwh:0} kWh of heat from {sums.HeatPumpKwh:0} kWh of electricity; "
                + $"{sums.PvKwh:0} kWh of PV, {sums.CarKwh:0} kWh into the car, "
                + $"{sums.ImportKwh:0} kWh imported; bill {sums.Bill:0.00} {site.Currency}."
        );
        terminal.Out.WriteLine(
            released
                ? "The service has stopped, and every device is back on its own control or its safe current."
                : throw new IOException("the service has stopped without releasing every device.")
        );
    }
}
