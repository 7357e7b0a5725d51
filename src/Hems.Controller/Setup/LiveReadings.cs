using Hems.Configuration;
using Hems.Controller.Commissioning;
using Hems.Controller.Service;
using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Drivers.Sensors;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Runtime.State;

namespace Hems.Controller.Setup;

/// <summary>Reads each device and sensor of a draft once, and writes nothing.</summary>
/// <param name="running">Its devices are not asked a second time, since many take only one connection.</param>
/// <param name="hasBroker">False while the embedded broker has never been started.</param>
internal sealed class LiveReadings(SiteFile file, RunningService? running, bool hasBroker)
{
    private static readonly Words NeedsBroker = new(
        "It can be read once the site is saved, which starts the broker.",
        "Lesbar, sobald die Anlage gespeichert ist. Damit startet der Broker."
    );

    private static readonly Words NeedsServer = new(
        "It can be read once the site is saved, and the charger has dialled the service.",
        "Lesbar, sobald die Anlage gespeichert ist und die Wallbox sich beim Dienst gemeldet hat."
    );

    private static readonly Words NeedsPairing = new(
        "It can be read once the site is saved, and Hems's SKI has been approved in the device.",
        "Lesbar, sobald die Anlage gespeichert und der SKI von Hems im Gerät bestätigt ist."
    );

    private static readonly Words NoAnswer = new(
        "No usable answer. Check the address, the unit or password, and that the device's interface is switched on.",
        "Keine brauchbare Antwort. Prüfen Sie Adresse, Unit oder Passwort, und ob die Schnittstelle des Geräts eingeschaltet ist."
    );

    private static readonly Words NoReadings = new(
        "It gives none of its readings. Check the model, the address and the unit.",
        "Es liefert keinen seiner Messwerte. Prüfen Sie Modell, Adresse und Unit."
    );

    private static readonly Words Implausible = new(
        "A value is implausible. Check the model, the unit and the word order.",
        "Ein Wert ist unplausibel. Prüfen Sie Modell, Unit und Wortreihenfolge."
    );

    private static readonly Words NoValue = new(
        "No usable value. Check the source and the field. A sensor on MQTT may send only every few minutes.",
        "Kein brauchbarer Wert. Prüfen Sie Quelle und Feld. Ein Fühler über MQTT sendet vielleicht nur alle paar Minuten."
    );

    private bool ReachesBroker => hasBroker || file.Live.Mqtt.Host is not null;

    public async Task<PartReadings[]> TakeAsync(CancellationToken cancellation)
    {
        // Opening a pin would switch its relay off under a running service.
        var devices = await Task.WhenAll(
            file.Live.Devices.Where(device => !device.Profile.OnGpio)
                .Select(device => OfDeviceAsync(device, cancellation))
        );
        double? FromDevice(string device, string reading) =>
            Array.Find(devices, each => each.Name == device)?.Readings.Find(each => each.Name == reading)?.Value;
        var sample = await SensorSample.TakeAsync(file, FromDevice, ReachesBroker, cancellation);
        return [.. devices, .. file.Live.Sensors.Select(sensor => OfSensor(sensor, sample))];
    }

    private ReadingMessage Shown(string name, double? value) =>
        new(
            name,
            value,
            Sensor.UnitOf(name),
            value is not { } known || ReadingNames.IsPlausible(name, known, file.Site.SizeFactor())
        );

    private async Task<PartReadings> OfDeviceAsync(DeviceSettings settings, CancellationToken cancellation)
    {
        var names = settings
            .Profile.Readings.Keys.Intersect(ReadingNames.Plain.Concat(ChargerProfiles.Readings))
            .Except(SiteDevices.UnusedReadings(file.Site));
        var part = new PartReadings(settings.Name, settings.Place, []);
        if (settings.Profile.Transport == Transport.Mqtt && !ReachesBroker)
        {
            return part with { Problem = NeedsBroker };
        }

        try
        {
            var isPaired = settings.Profile.Transport == Transport.Eebus;
            var read =
                FromService(settings)
                ?? (settings.Ocpp is null && !isPaired ? await FromDeviceAsync(settings, cancellation) : null);
            if (read is null)
            {
                return part with { Problem = isPaired ? NeedsPairing : NeedsServer };
            }

            part.Readings.AddRange(names.Select(name => Shown(name, read(name))));
            return part with
            {
                Problem =
                    part.Readings is [_, ..] && part.Readings.TrueForAll(reading => reading.Value is null) ? NoReadings
                    : part.Readings.TrueForAll(reading => reading.IsPlausible) ? null
                    : Implausible,
            };
        }
        catch (DeviceException error)
        {
            return part with { Problem = NoAnswer, Detail = error.Message };
        }
    }

    /// <returns>Null unless the service talks to this very device.</returns>
    private Func<string, double?>? FromService(DeviceSettings settings)
    {
        static (string, string, int?) Identity(DeviceSettings device) =>
            (device.Profile.Name, device.Place, device.Unit);
        var same = running?.File.Live.Devices.FirstOrDefault(device =>
            device.Profile.Transport is null or Transport.P1 or Transport.Ocpp or Transport.Eebus
            && Identity(device) == Identity(settings)
        );
        if (running?.Devices.FirstOrDefault(loop => loop.Name == same?.Name) is not { } loop)
        {
            return null;
        }

        return
            running.View.StandingAlarms.FirstOrDefault(alarm =>
                alarm.Kind == AlarmKind.Device && alarm.Part == loop.Name
            )
                is { } alarm
            ? throw new DeviceException(alarm.Detail)
            : name => loop.NameOf(name) is { } own ? loop.Reading(own) : null;
    }

    private async Task<Func<string, double?>> FromDeviceAsync(DeviceSettings settings, CancellationToken cancellation)
    {
        var live = running is null ? SensorSample.AsResident(file.Live) : file.Live;
        using var device = live.Connected(settings, ServiceClock.Real).Open(file.Site.HeatPump.Control);
        var values = await device.ReadAsync(cancellation);
        await device.ProbeSettingsAsync(cancellation);
        await device.CheckStatesAsync(cancellation);
        return values.Find;
    }

    private PartReadings OfSensor(Sensor sensor, SensorSample sample)
    {
        var value = sample.Values.SentBy(sensor);
        var part = new PartReadings(sensor.Name, sensor.Source, [Shown(sensor.Reading, value)]);
        var trouble = (sensor is MqttSensor ? sample.BrokerTrouble : null) ?? sample.Values.TroubleOf(sensor);
        return sensor is MqttSensor && !ReachesBroker ? part with { Problem = NeedsBroker }
            : value is null || trouble is not null ? part with { Problem = NoValue, Detail = trouble }
            : part;
    }
}
