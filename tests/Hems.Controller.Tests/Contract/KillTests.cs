using Hems.Controller.Tests.Contract.StandIns;
using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Runtime.Devices;
using Hems.Testing;
using Xunit.Abstractions;

namespace Hems.Controller.Tests.Contract;

public sealed class KillTests(ContractBroker broker, ITestOutputHelper output) : IClassFixture<ContractBroker>
{
    [FactWith(Needs.Mosquitto)]
    public async Task The_owners_settings_come_back_after_a_kill_at_any_write()
    {
        var kills = 0;
        await DeviceCase.EachAsync(
            known => known.Intents.Count > 0,
            async known =>
            {
                using var site = await broker.SiteAsync(known);
                foreach (
                    var run in known.Intents.DistinctBy(each => each.Intent).GroupBy(each => each.Intent.Control())
                )
                {
                    var owners = run.First().Owners;
                    var moments = await MomentsAsync(site, owners, [.. run.Select(each => each.Intent)]);
                    Assert.NotEmpty(moments);
                    foreach (var moment in moments)
                    {
                        await ReleaseAsync(site, moment, owners, hasLeft: false);

                        // A pin that has left the site file may be wired to something else, so it is left alone.
                        await ReleaseAsync(site, moment, owners, hasLeft: known.Bus != "gpio");
                        Interlocked.Add(ref kills, 2);
                    }
                }
            }
        );
        output.WriteLine($"{kills} kills");
    }

    [Fact]
    public async Task A_device_that_has_left_with_its_token_is_reported_and_its_notes_are_kept()
    {
        using var site = await broker.SiteAsync(DeviceCase.Of("sonnen"));
        site.Start();
        await site.ApplyAsync(Intent.BatteryHold.Order());
        Assert.DoesNotContain(StandIn.Secret, File.ReadAllText(Assert.Single(site.Notes).Key));

        site.HasLeft = true;
        site.Start();
        Assert.Contains("refused the sign-in", await Release.TroubleAsync(site.Device, () => site.Clock.Now, default));

        site.HasLeft = false;
        site.Start();
        await site.ReleaseAsync();
        site.AssertReleased(site.Unit.Case.Owners, "back in the site file");
    }

    /// <returns>Device and notes around each write, from one intent to the next and to the release.</returns>
    private static async Task<List<Moment>> MomentsAsync(ContractSite site, Points owners, List<Intent> intents)
    {
        var moments = new List<Moment>();
        var command = "";
        void Note(Points before, Points after)
        {
            var notes = site.Notes;
            moments.AddRange([
                new(before, notes, $"before a write for {command}"),
                new(after, notes, $"after a write for {command}"),
            ]);
        }

        site.HasLeft = false;
        await site.StartAfreshAsync(owners, intents[0].Control());
        site.Unit.Changed += Note;
        foreach (var intent in intents)
        {
            command = $"{intent}";
            await site.SteerAsync(intent.Order());
            moments.Add(new(site.Unit.Values, site.Notes, $"under {intent}"));
        }

        command = "the release";
        await site.ApplyAsync(Command.HandsOff);
        site.Unit.Changed -= Note;
        site.AssertReleased(owners, "without a kill");
        return [.. moments.DistinctBy(moment => moment.Content)];
    }

    private static async Task ReleaseAsync(ContractSite site, Moment moment, Points owners, bool hasLeft)
    {
        site.Kill();
        await site.Unit.HoldAsync(moment.Held);
        site.Notes = moment.Notes;
        site.HasLeft = hasLeft;
        if (site.Unit is HttpStandIn server)
        {
            // The notes hold no password.
            server.AdmitsAnyone = hasLeft;
        }

        site.Start();
        await site.ReleaseAsync();
        site.AssertReleased(owners, $"killed {moment.When}{(hasLeft ? ", and out of the site file" : "")}");
    }

    private sealed record Moment(Points Held, Dictionary<string, byte[]> Notes, string When)
    {
        /// <summary>Its points, and its notes without their counts of writes.</summary>
        public string Content =>
            string.Join(' ', Held.OrderBy(point => point.Key))
            + string.Join(
                ' ',
                from content in Notes.Values
                from setting in Storage.StoredDevice.Parse(content)!.Settings
                where setting.Change is not null
                let back = string.Join(',', setting.Change!.Back ?? [])
                select $"{setting.Name} {back} {string.Join(',', setting.Change!.Left ?? [])}"
            );
    }
}
