using Hems.Drivers;
using Hems.Drivers.Gpio;
using Hems.Drivers.Modbus;
using Hems.Files;
using Hems.Model;
using NodaTime;

namespace Hems.Configuration;

/// <summary>Reads an operator's contact.</summary>
internal sealed class ContactKeys(DeviceKeys devices)
{
    public Contact Read(Section contact)
    {
        var kind = contact.Word<ContactKind>("kind") ?? contact.Missing("kind", ContactKind.Block, "block");
        var (pin, link, unit) = (
            contact.Whole("gpio", 0, DeviceKeys.HighestPin),
            devices.LinkOf(contact, 502, 9600),
            contact.Whole("unit", 0, 255) ?? 1
        );
        var (input, coil) = (contact.Whole("input", 0, ushort.MaxValue), contact.Whole("coil", 0, ushort.MaxValue));
        contact.Check(
            pin is null ? link is not null && input is null != coil is null : link is null && (input ?? coil) is null,
            "gpio",
            "a contact needs either gpio, or modbus with one input or coil."
        );
        IBus Open() =>
            link is null
                ? new GpioBus(activeLow: false)
                : new ModbusBus(link, (byte)unit, new Pacing(TimeSpan.FromSeconds(2)));
        return new Contact(
            contact.Name("name") ?? Spelling.Word(kind),
            kind,
            Open,
            coil is null ? Table.Discrete : Table.Coil,
            pin ?? input ?? coil ?? 0
        )
        {
            OnGpio = link is null,
            ActiveWhenOpen = contact.Word("active", "closed", "open") == "open",
            Debounce = Duration.FromMilliseconds(contact.Number("debounce_ms", 0, 600_000) ?? 500),
        };
    }
}
