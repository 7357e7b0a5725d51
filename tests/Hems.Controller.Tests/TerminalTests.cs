using Hems.Configuration;
using Hems.Testing.Peers;
using static Hems.Controller.Tests.PseudoTerminal;

namespace Hems.Controller.Tests;

/// <summary>Every command that reads what a person types.</summary>
public sealed class TerminalTests : IDisposable
{
    private const Needs WithRelays = Needs.Script | Needs.Pymodbus;

    private readonly TempFolder folder = new();

    private string Site => folder.Path("site.yaml");

    private string Record => folder.Path("record.md");

    public void Dispose() => folder.Dispose();

    [FactWith(Needs.Script)]
    public void Init_takes_Enter_and_Backspace_and_the_defaults_after_the_end_of_the_input()
    {
        using var terminal = new PseudoTerminal("init", "--site", Site);

        terminal.Answer("A short name", $"haux{Backspace}s{Enter}");
        terminal.Answer("Latitude", $"north{Enter}");
        terminal.Answer("Expected a number", $"52\b1,3{Enter}");
        terminal.Answer("Longitude", $"6.8{Enter}");
        terminal.Answer("Time zone", Enter);
        terminal.Answer("Heated floor area", $"140{Enter}");
        terminal.Answer("Year of building", $"2015{Enter}");
        terminal.Answer("Heated storeys", CtrlD);

        Assert.Equal(0, terminal.Wait());
        var site = SiteFile.Load(Site).Site;
        Assert.Equal(("haus", 51.3), (site.Id, site.Location.Latitude));
    }

    [TheoryWith(Needs.Script)]
    [InlineData(CtrlD, 2)]
    [InlineData(CtrlC, Interrupted)]
    public void Init_writes_nothing_when_it_is_broken_off(string key, int exitCode)
    {
        using var terminal = new PseudoTerminal("init", "--site", Site);

        terminal.Answer("A short name", Enter);
        terminal.Answer("Latitude", key);

        Assert.Equal(exitCode, terminal.Wait());
        Assert.Empty(Directory.GetFiles(folder.Path("")));
    }

    [FactWith(WithRelays)]
    public void The_exercise_takes_its_confirmation_and_its_checklist()
    {
        using var relays = PymodbusDevice.Relays();
        using var terminal = Exercise(relays);

        terminal.Answer("Go on?", $"no{Backspace}{Backspace}yes{Enter}");
        terminal.Answer("floor circuits?", $"y{Enter}");
        terminal.Answer("asked to?", Enter);
        terminal.Answer("timers are off?", CtrlD);
        terminal.Answer("without Hems?", $"n{Backspace}y{Enter}");

        Assert.Equal(0, terminal.Wait());
        Assert.Matches(@"- \[x\].*\n- \[ \].*\n- \[ \].*\n- \[x\]", File.ReadAllText(Record));
    }

    [TheoryWith(WithRelays)]
    [InlineData(Enter, 2)]
    [InlineData(CtrlD, 2)]
    [InlineData(CtrlC, Interrupted)]
    public void The_exercise_does_not_begin_unconfirmed(string key, int exitCode)
    {
        using var relays = PymodbusDevice.Relays();
        using var terminal = Exercise(relays);

        terminal.Answer("Go on?", key);

        Assert.Equal(exitCode, terminal.Wait());
        Assert.DoesNotContain("Done:", terminal.Screen, StringComparison.Ordinal);
        Assert.False(File.Exists(Record));
    }

    [FactWith(WithRelays)]
    public void Ctrl_C_at_the_checklist_leaves_the_relays_open_and_keeps_the_record()
    {
        using var relays = PymodbusDevice.Relays();
        using var terminal = Exercise(relays);

        terminal.Answer("Go on?", $"yes{Enter}");
        terminal.Answer("floor circuits?", CtrlC);

        Assert.Equal(Interrupted, terminal.Wait());
        Assert.Equal((0, 0), (relays["coil", 2], relays["coil", 3]));
        Assert.Matches(@"(?s)## Findings.*- \[ \] The room thermostats", File.ReadAllText(Record));
    }

    [FactWith(Needs.Script)]
    public void Cosim_answers_a_typed_line()
    {
        using var cli = new Cli();
        using var terminal = new PseudoTerminal(["cosim", .. cli.Files]);

        terminal.Type($$$"""{"time": "{{{Day.Start}}}", "readings": {"outdoor_c": 2, "room_c": 21}}x""");
        terminal.Type(Backspace + Enter);
        terminal.Answer("\"heat_pump\"", CtrlD);

        Assert.Equal(0, terminal.Wait());
    }

    private PseudoTerminal Exercise(PymodbusDevice relays)
    {
        string[] assignments =
        [
            "heat_pump.control=sg-ready",
            $"mqtt={{port: {Loopback.FreePort()}}}",
            $"devices=[{{profile: waveshare-relay, modbus: \"{relays.Address}\", sg_ready: [2, 3]}}]",
            "sensors={room_c: {mqtt: room}}",
        ];
        return new PseudoTerminal([
            .. "check --devices --exercise --hold-seconds 0.1".Split(' '),
            "--site",
            Repository.File("config/wolfsbrunn-north.yaml"),
            "--record",
            Record,
            "--state-dir",
            folder.Path("state"),
            .. assignments.SelectMany(assignment => new[] { "--set", assignment }),
        ]);
    }
}
