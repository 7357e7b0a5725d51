using System.Text.Json;
using System.Text.Json.Nodes;
using Hems.Drivers.HomeAssistant;
using Hems.Drivers.Profiles;
using Hems.Files;

namespace Hems.Drivers.Remote;

/// <summary>Points that are entities of Home Assistant. The link is the site's, and outlives this.</summary>
internal sealed class EntityChannel(HomeAssistantLink link) : IChannel
{
    public async Task<string?> ReadAsync(RemotePoint point, CancellationToken cancellation)
    {
        var state = await StateAsync(point, cancellation);
        return point.Field is null ? state.State : Attribute(state, point.Field);
    }

    public Task WriteAsync(RemotePoint point, string text, CancellationToken cancellation)
    {
        var entity = point.Source!;
        JsonObject Number(string key) =>
            new() { [key] = Typed.Number(text) ?? throw Refusal($"{entity} takes a number, not {Typed.Quote(text)}") };
        var (service, data) = EntityKinds.Of(entity) switch
        {
            EntityKind.Switch => (text == RemoteText.Of(point, 0) ? "turn_off" : "turn_on", null),
            EntityKind.Number => ("set_value", Number("value")),
            EntityKind.Select => ("select_option", new JsonObject { ["option"] = text }),
            _ when point.Field is not null => ("set_temperature", Number(point.Field)),
            EntityKind.Climate => ("set_hvac_mode", new JsonObject { ["hvac_mode"] = text }),
            _ => ("set_operation_mode", new JsonObject { ["operation_mode"] = text }),
        };
        return link.CallServiceAsync(entity.Split('.')[0], service, entity, data, cancellation);
    }

    public async Task<Coding> CodingAsync(RemotePoint point, CancellationToken cancellation)
    {
        if (point.Words is not null)
        {
            return new Coding();
        }

        var state = await StateAsync(point, cancellation);
        double? Limit(string name) => Typed.Number(Attribute(state, name));
        if (!EntityKinds.HasTemperature(state.Id) || point.Field is null)
        {
            return InOurUnit(point, point.Field is null ? state.Unit : null) with
            {
                Least = Limit("min") ?? double.MinValue,
                Most = Limit("max") ?? double.MaxValue,
                Step = Limit("step"),
            };
        }

        // A thermostat shows its setpoint no finer than this, and a value that it rounds would never read back.
        var unit = await link.TemperatureUnitAsync(cancellation);
        return InOurUnit(point with { OurUnit = point.OurUnit ?? "°C" }, unit) with
        {
            Least = Limit("min_temp") ?? double.MinValue,
            Most = Limit("max_temp") ?? double.MaxValue,
            Step =
                Limit("target_temp_step") ?? (unit == "°C" && EntityKinds.Of(state.Id) == EntityKind.Climate ? 0.5 : 1),
        };
    }

    public void Dispose() { }

    private static DeviceException Refusal(string problem) => new(problem) { Refused = true, MayPass = true };

    private static string? Attribute(EntityState state, string name) =>
        state.Attributes.GetValueOrDefault(name)
            is { ValueKind: not (JsonValueKind.Undefined or JsonValueKind.Null) } value
            ? value.ToString()
            : null;

    private static Coding InOurUnit(RemotePoint point, string? unit)
    {
        if (point.OurUnit is null)
        {
            return new Coding();
        }

        return EntityUnits.ToOurs(point.OurUnit, unit) is var (scale, offset)
            ? new Coding(scale, offset)
            : throw Refusal(
                $"{point.Source} is in {Typed.Quote(unit!)}, which is not like {point.OurUnit}. Give its scale"
            );
    }

    private async Task<EntityState> StateAsync(RemotePoint point, CancellationToken cancellation) =>
        await link.StateAsync(point.Source!, cancellation) switch
        {
            null => throw Refusal($"Home Assistant has no entity {point.Source}. Check its id"),
            { IsAvailable: false } => throw Refusal($"{point.Source} is unavailable, or its state unknown"),
            var state => state,
        };
}
