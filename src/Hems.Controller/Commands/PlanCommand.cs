using System.CommandLine;
using Hems.Controller.Json;
using Hems.Controller.Output;
using Hems.Forecast;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Mpc.Planning;
using Hems.Solver;
using NodaTime;
using Command = System.CommandLine.Command;

namespace Hems.Controller.Commands;

internal static class PlanCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("plan", "Make one plan from files.");
        var (siteOptions, data) = (new SiteOptions(command), new DataOptions(command));
        var at = command.Time("--at", "When the plan starts; UTC unless it has an offset.", required: true);
        var room = command.Number("--room", -20, 50, "The room in °C. The default is the setpoint.");
        var slab = command.Number("--slab", -20, 70, "The slab in °C. The default is the room.");
        var tank = command.Number("--tank", 0, 100, "The tank in °C. The default is 5 K above its minimum.");
        var soc = command.Number("--soc", 0, 1, "The battery's charge. The default is its minimum.");
        var json = command.Flag("--json", "Print JSON.");
        var export = command.Text("--export-qp", "file.mps", "Write the last quadratic programme as free MPS.");
        command.SetAction(parsed =>
        {
            var (site, time) = (siteOptions.Load(parsed).Site, at(parsed)!.Value);
            var roomC = room(parsed) ?? site.Zones[0].Comfort.SetpointC;
            var state = new HomeState
            {
                Time = time,
                Zones = [new ZoneState(new ZoneTemperatures(roomC, slab(parsed) ?? roomC))],
                TankC = tank(parsed) ?? site.HotWater?.StartC,
                Soc = soc(parsed) ?? site.Battery?.MinSoc,
            };
            var (recording, files) = data.Load(parsed, site, terminal);
            foreach (var file in files)
            {
                file.RequireStart(time, "--at");
            }

            var planner = new Planner();
            var plan = planner.Plan(
                new PlanRequest(site, state, new Conditions(site, recording, new Interval(time, time)).At(time))
            );
            if (parsed.GetValue(export) is { } path)
            {
                using var file = new OutputFile(path);
                MpsFile.Write(planner.Program, file.Writer);
                file.Commit();
            }

            if (json(parsed))
            {
                terminal.Out.WriteLine(JsonText.Of(writer => writer.WritePlan(plan, site), indented: true));
            }
            else
            {
                PlanTable.Write(terminal, plan, site);
            }

            return plan.Status == PlanStatus.Optimal ? 0 : CommandLine.Failure;
        });
        return command;
    }
}
