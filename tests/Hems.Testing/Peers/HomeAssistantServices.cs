using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Hems.Testing.Peers;

/// <summary>A command that the stand-in answers with an error.</summary>
internal sealed class HomeAssistantRefusal(string code, string message) : Exception(message)
{
    public string Code => code;
}

/// <summary>What the stand-in's services do. A range or a list of options counts where the entity has one.</summary>
internal static class HomeAssistantServices
{
    public static bool Has(string domain, string service) =>
        (domain, service)
            is ("switch" or "input_boolean", "turn_on" or "turn_off" or "toggle")
                or ("number" or "input_number", "set_value")
                or ("select" or "input_select", "select_option")
                or ("climate", "set_temperature" or "set_hvac_mode" or "set_preset_mode")
                or ("water_heater", "set_temperature" or "set_operation_mode");

    public static (string State, JsonObject Attributes) Apply(ServiceCall call, HomeAssistantState before)
    {
        var attributes = before.Attributes.DeepClone().AsObject();
        switch (call.Service)
        {
            case "turn_on":
                return ("on", attributes);
            case "turn_off":
                return ("off", attributes);
            case "toggle":
                return (before.State == "on" ? "off" : "on", attributes);
            case "set_value":
                var value = Number(call, "value", attributes["min"], attributes["max"]);
                return (value.ToString("0.0###########", CultureInfo.InvariantCulture), attributes);
            case "select_option":
                return (Option(call, "option", attributes["options"]), attributes);
            case "set_hvac_mode":
                return (Option(call, "hvac_mode", attributes["hvac_modes"]), attributes);
            case "set_preset_mode":
                attributes["preset_mode"] = Option(call, "preset_mode", attributes["preset_modes"]);
                return (before.State, attributes);
            case "set_operation_mode":
                var mode = Option(call, "operation_mode", attributes["operation_list"]);
                attributes["operation_mode"] = mode;
                return (mode, attributes);
            default:
                attributes["temperature"] = Number(call, "temperature", attributes["min_temp"], attributes["max_temp"]);
                return (before.State, attributes);
        }
    }

    private static JsonElement Field(ServiceCall call, string key) =>
        call.Data.TryGetProperty(key, out var value)
            ? value
            : throw new HomeAssistantRefusal("invalid_format", $"The call has no {key}");

    private static double Number(ServiceCall call, string key, JsonNode? least, JsonNode? most)
    {
        if (!double.TryParse($"{Field(call, key)}", CultureInfo.InvariantCulture, out var value))
        {
            throw new HomeAssistantRefusal("invalid_format", $"{key} is not a number");
        }

        return value < (double?)least || value > (double?)most
            ? throw new HomeAssistantRefusal("service_validation_error", $"{value} is outside {least} to {most}")
            : value;
    }

    private static string Option(ServiceCall call, string key, JsonNode? options)
    {
        var option = $"{Field(call, key)}";
        return options is null || options.AsArray().Any(each => $"{each}" == option)
            ? option
            : throw new HomeAssistantRefusal("service_validation_error", $"{option} is not one of the options");
    }
}
