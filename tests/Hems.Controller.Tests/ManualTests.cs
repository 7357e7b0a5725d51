using System.Text.RegularExpressions;
using Hems.Controller.Commands;
using Hems.Controller.Prompts;
using Hems.Storage;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests;

public sealed class ManualTests : IDisposable
{
    private static readonly string[] Pages =
    [
        Repository.File("README.md"),
        .. Directory.GetFiles(Repository.File("docs"), "*.md"),
    ];

    private readonly Cli cli = new();

    public void Dispose() => cli.Dispose();

    /// <summary>In a folder of its own, which also stands in for /etc/hems and /var/lib/hems.</summary>
    [Fact]
    public void The_commands_of_each_page_run_in_their_order()
    {
        var ran = 0;
        foreach (var page in Pages)
        {
            var home = Directory.CreateDirectory(cli.Folder.Path(Path.GetFileName(page))).FullName;
            Directory.CreateSymbolicLink($"{home}/config", Repository.File("config"));
            Array.ForEach([cli.Weather, cli.Prices], file => File.Copy(file, $"{home}/{Path.GetFileName(file)}"));
            new Database($"{home}/state", Day.Start).Dispose();
            if (Commands(page).Any(line => line.StartsWith("diagnose", StringComparison.Ordinal)))
            {
                RecordAnHour($"{home}/state");
            }

            foreach (var line in Commands(page))
            {
                var here = line.Replace("/etc/hems", "etc", StringComparison.Ordinal)
                    .Replace("/var/lib/hems", "state", StringComparison.Ordinal);

                // These need devices or the internet, or do not end. Their options are still checked.
                if (Regex.IsMatch(line, "^(run|demo|release|data fetch|plan(?!.*--weather))|--devices"))
                {
                    Assert.Empty(
                        CommandLine
                            .Root(new Terminal(TextReader.Null, TextWriter.Null, TextWriter.Null), [])
                            .Parse(here)
                            .Errors
                    );
                    continue;
                }

                using var shell = new ChildProcess(
                    "sh",
                    "-c",
                    $"cd \"$1\" && \"$0\" {here} </dev/null",
                    LiveHome.Program,
                    home
                );
                Assert.True(shell.Wait() == 0, $"{page}: hems {line}\n{shell.Errors}");
                ran++;
            }
        }

        Assert.True(ran > 10);
    }

    [Fact]
    public void Links_lead_to_pages_and_headings_that_exist() =>
        Assert.All(
            Pages.SelectMany(page =>
                Regex
                    .Matches(File.ReadAllText(page), @"\]\((?!http)([^)#]*)#?([^)]*)\)")
                    .Select(link => (Page: page, File: link.Groups[1].Value, Heading: link.Groups[2].Value))
            ),
            link =>
            {
                var target = link.File == "" ? link.Page : Path.Combine(Path.GetDirectoryName(link.Page)!, link.File);
                var headings = File.ReadLines(target)
                    .Where(line => line.StartsWith('#'))
                    .Select(line =>
                        Regex.Replace(line.TrimStart('#').Trim().ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-')
                    );
                Assert.Contains(link.Heading, headings.Append(""));
            }
        );

    private static IEnumerable<string> Commands(string page) =>
        Regex
            .Matches(File.ReadAllText(page).Replace("\\\n", "", StringComparison.Ordinal), "(?s)```sh\n(.*?)```")
            .SelectMany(block => Regex.Matches(block.Groups[1].Value, "(?m)^(?:sudo (?:-u hems )?)?hems ([^#\n]*)"))
            .Select(match => match.Groups[1].Value);

    /// <summary>An archive needs records and plans of the day that the manual names.</summary>
    private void RecordAnHour(string state)
    {
        var lines = Enumerable
            .Range(0, 6)
            .Select(i => $$$"""{"time": "{{{Day.At(36 + (i / 4.0))}}}", "readings": {"house.room_c": 21}}""");
        var run = Cli.Pipe(string.Join('\n', lines), ["cosim", .. cli.Files, "--state-dir", state]);
        Assert.True(run.ExitCode == 0, run.Error);
    }
}
