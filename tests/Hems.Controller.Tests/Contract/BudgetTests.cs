using System.Collections.Concurrent;
using Hems.Controller.Tests.Contract.StandIns;
using Hems.Drivers;
using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Testing;
using Xunit.Abstractions;

namespace Hems.Controller.Tests.Contract;

public sealed class BudgetTests(ContractBroker broker, ITestOutputHelper output) : IClassFixture<ContractBroker>
{
    private const int Minutes = 2 * 24 * 60;
    private const int MostWithRelease = 18 + 1;

    /// <summary>Three blocks a day, each with its end.</summary>
    private const int ForBlocks = 3 * 2;

    [FactWith(Needs.Mosquitto)]
    public async Task No_stored_point_is_written_beyond_its_budget()
    {
        var counts = new ConcurrentQueue<(int Most, bool Blocks)>();
        await DeviceCase.EachAsync(
            known => Stored(known, known.Intents).Count > 0,
            async known =>
            {
                foreach (
                    var run in known.Intents.DistinctBy(each => each.Intent).GroupBy(each => each.Intent.Control())
                )
                {
                    var stored = Stored(known, run);
                    if (stored.Count == 0)
                    {
                        continue;
                    }

                    using var site = await broker.SiteAsync(known);
                    await RunAsync(site, run.First().Owners, [.. run.Select(each => each.Intent)]);

                    var ofBlock = Stored(known, run.Where(each => IsBlock(each.Intent)));
                    var writes = site.Unit.Writes;
                    var points = writes
                        .SelectMany(write => write.Values.Keys)
                        .Except([.. known.Volatile, .. known.Assumed]);
                    foreach (var point in points)
                    {
                        var (most, blocks) = (MostInADay(writes, point), ofBlock.Contains(point));
                        counts.Enqueue((most, blocks));
                        Assert.True(most <= MostWithRelease + (blocks ? ForBlocks : 0), $"{point} got {most} in 24 h");
                    }

                    // The budget must also come back.
                    var secondDay = writes.Where(write => write.Time > writes[0].Time.AddDays(1));
                    Assert.True(stored.Max(point => MostInADay(secondDay, point)) >= 10, $"too few under {run.Key}");
                }
            }
        );
        output.WriteLine($"Most writes in 24 h: {counts.Where(each => !each.Blocks).Max(each => each.Most)}");
        output.WriteLine($"With blocks: {counts.Max(each => each.Most)}");
    }

    [Fact]
    public void A_profile_that_writes_a_point_of_unknown_storage_freely_says_so() =>
        Assert.All(
            DeviceCase.All.Where(known => known.Assumed.Count > 0).Select(known => known.Profile),
            name => Assert.Contains("outside the budget", ProfileFile.BuiltIn(name).Unconfirmed)
        );

    private static bool IsBlock(Intent intent) => intent is Intent.Block or Intent.SgBlocked;

    private static List<string> Stored(DeviceCase known, IEnumerable<Expectation> intents) =>
        [.. intents.SelectMany(each => each.Changes.Keys).Except([.. known.Volatile, .. known.Assumed])];

    private static int MostInADay(IEnumerable<Write> writes, string point)
    {
        var times = writes.Where(write => write.Values.ContainsKey(point)).Select(write => write.Time).ToList();
        return times.Max(start => (int?)times.Count(time => time >= start && time < start.AddDays(1))) ?? 0;
    }

    /// <summary>A new command in every minute, three blocks a day, and a kill every seven hours.</summary>
    private static async Task RunAsync(ContractSite site, Points owners, List<Intent> intents)
    {
        var random = new Random(1);
        var own = intents.FindAll(intent => !IsBlock(intent));
        site.IsDirect = true;
        await site.StartAfreshAsync(owners, intents[0].Control());
        for (var minute = 1; minute <= Minutes; minute++)
        {
            if (minute % (7 * 60) == 0)
            {
                site.Start(intents[0].Control());
            }

            var draw = random.Next(own.Count + 1);
            var command = draw == own.Count ? Command.HandsOff : own[draw].Order((2 * random.NextDouble()) - 1);
            var isBlocked = intents.Exists(IsBlock) && minute % (8 * 60) is >= 200 and < 230;

            // The clock waits for messages that are still on their way.
            DeviceException? failure = null;
            await ContractSite.UntilAsync(
                async () =>
                    (failure = await site.TryAsync(isBlocked ? Intent.Block.Order() : command)) is null
                    || (!isBlocked && failure.Message.Contains("writes for the day")),
                () => $"in minute {minute}: {failure?.Message}"
            );
            site.Pass(seconds: 60);
        }

        await site.ReleaseAsync();
        site.AssertReleased(owners, "after two days");
    }
}
