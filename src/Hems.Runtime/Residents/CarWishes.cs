using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Files;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Loads;
using NodaTime;

namespace Hems.Runtime.Residents;

/// <summary>A car's target and mode.</summary>
internal static class CarWishes
{
    private const double MostKwh = 300;
    private const string UsualTime = "07:00";
    private const string Example =
        """{"soc": 0.8, "by": "07:00"} or {"energy_kwh": 20, "by": "07:00", "days": ["mon"]}""";

    public static WishTopic[] Topics(Car car) =>
        [
            new(
                $"car/{car.Name}/target",
                (wishes, _) => Shown(Of(wishes, car).Target),
                (wishes, text, now) => WithTarget(wishes, car, Target(text, Of(wishes, car).Target, now))
            )
            {
                Load = car,
                Tidy = (wishes, state, now) =>
                    IsOver(Of(wishes, car).Target, state, now) ? WithTarget(wishes, car, null) : wishes,
                SetAt = wishes => Of(wishes, car).Target?.Since,
            },
            new(
                $"car/{car.Name}/mode",
                (wishes, _) => Spelling.Word(Of(wishes, car).Mode),
                (wishes, text, _) => With(wishes, car, Of(wishes, car) with { Mode = Payloads.Word<CarMode>(text) })
            )
            {
                Load = car,
            },
            Part(car, "soc", "soc"),
            Part(car, "kwh", "energy_kwh"),
            Part(car, "by", "by"),
        ];

    /// <summary>A car that is away cannot meet a single target of energy that it would miss if it came back now.</summary>
    public static LoadState AtBest(ILoad load, LoadState state, Wishes wishes, Instant now) =>
        state.Session is null && wishes.Cars[load.Key]?.Target is { EnergyKwh: not null, By.At: not null }
            ? state with { Session = new Session(load.Key, now) }
            : state;

    /// <summary>One field of the target, for tools that send one value at a time. The others stay as they are.</summary>
    private static WishTopic Part(Car car, string name, string field) =>
        new(
            $"car/{car.Name}/target-{name}",
            (wishes, _) => (Shown(Of(wishes, car).Target) as JsonObject)?[field]?.DeepClone() ?? "off",
            (wishes, text, now) =>
            {
                var present = Of(wishes, car).Target;
                var fields = Shown(present) as JsonObject;
                if (Payloads.IsOff(text))
                {
                    return fields?[field] is null ? wishes : WithTarget(wishes, car, null);
                }

                var whole = WithField(
                    fields ?? new JsonObject { ["soc"] = 1, ["by"] = UsualTime },
                    field,
                    Payloads.Bare(text)
                );
                return WithTarget(wishes, car, Target(whole.ToJsonString(), present, now));
            }
        )
        {
            Load = car,
        };

    /// <summary>One amount takes the other's place, and a date that of the days.</summary>
    private static JsonObject WithField(JsonObject fields, string field, string value)
    {
        fields.Remove(
            field switch
            {
                "soc" => "energy_kwh",
                "energy_kwh" => "soc",
                _ => Calendar.TimeOfDay(value) is null ? "days" : field,
            }
        );
        fields[field] = value;
        return fields;
    }

    private static CarWish Of(Wishes wishes, Car car) => wishes.Cars[car.Name] ?? default;

    private static Wishes With(Wishes wishes, Car car, CarWish wish) =>
        wish == Of(wishes, car) ? wishes : wishes with { Cars = wishes.Cars.With(car.Name, wish) };

    private static Wishes WithTarget(Wishes wishes, Car car, CarTarget? target) =>
        With(wishes, car, Of(wishes, car) with { Target = target });

    /// <summary>A single target that has passed holds for as long as the car stays.</summary>
    private static bool IsOver(CarTarget? target, LoadState state, Instant now) =>
        target?.By.At is { } by && by <= now && !(state.Session?.Start < by);

    /// <summary>The target that is in force stays as it is, so that its count of energy goes on.</summary>
    private static CarTarget? Target(string text, CarTarget? present, ZonedDateTime now)
    {
        if (Payloads.IsOff(text))
        {
            return null;
        }

        var fields = Payloads.Fields(text, Example, "soc", "energy_kwh", "by", "days");
        if (fields.ContainsKey("soc") == fields.ContainsKey("energy_kwh"))
        {
            throw new RefusalException(
                Payloads.NotUnderstood,
                $"a target has either soc or energy_kwh, as in {Example}"
            );
        }

        double? Amount(string name, double most, string hint) =>
            !fields.TryGetValue(name, out var value) ? null
            : Typed.Number(value.ToString()) is > 0 and var amount && amount <= most ? amount
            : throw RefusalException.OutOfRange($"{name} must be above 0 and at most {most}. {hint}", 0, most).At(name);
        var target = new CarTarget(
            Amount("soc", 1, "Write 80 % as 0.8"),
            Amount("energy_kwh", MostKwh, "To end a target, send off"),
            Deadlines.Of(fields, now, present?.By, clockRepeats: true),
            now.ToInstant()
        );
        return present is not null && present == target with { Since = present.Since } ? present : target;
    }

    private static JsonNode Shown(CarTarget? target) =>
        target switch
        {
            null => "off",
            { Soc: { } soc } => Deadlines.AddTo(new JsonObject { ["soc"] = soc }, target.By),
            _ => Deadlines.AddTo(new JsonObject { ["energy_kwh"] = target.EnergyKwh }, target.By),
        };
}
