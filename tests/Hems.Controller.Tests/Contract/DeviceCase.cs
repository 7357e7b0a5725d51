using System.Collections.Concurrent;
using Hems.Drivers.Profiles;
using Hems.Testing;

namespace Hems.Controller.Tests.Contract;

/// <param name="Owners">What the device holds before the command.</param>
/// <param name="Changes">The points that the command changes.</param>
internal sealed record Expectation(Intent Intent, Points Owners, Points Changes)
{
    public Points Steered => Owners.With(Changes);
}

/// <summary>What is known of one kind of device, apart from its profile. Cases/README.md has the notation.</summary>
internal sealed class DeviceCase(string profile, ILookup<string, string> lines)
{
    public static string Folder { get; } =
        Path.GetDirectoryName(Repository.File("tests/Hems.Controller.Tests/Contract/Cases/README.md"))!;

    public static IReadOnlyList<DeviceCase> All { get; } = [.. Directory.GetFiles(Folder, "*.txt").SelectMany(Load)];

    public string Profile => profile;

    public string Bus => Line("bus") ?? "modbus";

    public int? Unit => Bus is "modbus" or "gpio" ? RawPoints.Whole(Line("unit") ?? "1") : null;

    public bool IsCharger => lines.Contains("car-charge");

    public string? SiteKeys => Line("keys");

    public string? SignIn => Line("sign-in");

    public Points Owners => Raw(Line("holds")!);

    public List<string> Volatile => Names("volatile");

    public List<string> Assumed => Names("assumed");

    public List<string> Left => Names("left");

    public List<string> Contacts => Names("contacts");

    public IEnumerable<(Points Held, Points Readings)> Readings =>
        lines["with"]
            .Prepend("->")
            .Select(line => line.Split("->"))
            .Select(sides =>
                (
                    Owners.With(Raw(sides[0])),
                    RawPoints.Parse(Line("reads") ?? "", null).With(RawPoints.Parse(sides[1], null))
                )
            );

    public List<Expectation> Intents =>
        [
            .. from intent in Enum.GetValues<Intent>()
            from line in lines[Hems.Model.Spelling.Word(intent)]
            let sides = line.Split("->")
            select new Expectation(intent, Owners.With(Raw(sides.Length > 1 ? sides[0] : "")), Raw(sides[^1])),
        ];

    public static DeviceCase Of(string profile) => All.Single(each => each.Profile == profile);

    /// <summary>Several cases run at once, since they mostly wait. It fails with the failures of all.</summary>
    public static async Task EachAsync(Func<DeviceCase, bool> which, Func<DeviceCase, Task> test, int atOnce = 8)
    {
        var chosen = All.Where(which).ToList();
        var failures = new ConcurrentQueue<string>();
        await Parallel.ForEachAsync(
            chosen,
            new ParallelOptions { MaxDegreeOfParallelism = atOnce, TaskScheduler = TaskScheduler.Default },
            async (each, _) =>
            {
                if (await Record.ExceptionAsync(() => test(each)) is { } error)
                {
                    failures.Enqueue($"{each.Profile}: {(error is Xunit.Sdk.XunitException ? error.Message : error)}");
                }
            }
        );
        Assert.NotEmpty(chosen);
        Assert.True(failures.IsEmpty, string.Join('\n', failures.Order()));
    }

    public Points Raw(string text) => RawPoints.Parse(text, Unit);

    private static IEnumerable<DeviceCase> Load(string path) =>
        from block in File.ReadAllText(path).Replace("\n  ", " ").Split("\n\n")
        let lines = block.Split('\n').Where(line => line is not ([] or ['#', ..])).ToList()
        where lines.Count > 0
        select new DeviceCase(
            lines[0].Trim('[', ']'),
            lines.Skip(1).Select(line => line.Split(": ", 2)).ToLookup(parts => parts[0], parts => parts[1])
        );

    private string? Line(string key) => lines[key].SingleOrDefault();

    private List<string> Names(string key) => [.. Raw(Line(key) ?? "").Keys];
}
