using System.Text.Json;
using Hems.Controller.Tests.Rig;
using Hems.Runtime.Residents;
using Hems.Storage;

namespace Hems.Controller.Tests.Residents;

[Collection(nameof(SharedHome))]
public sealed class WishRouteTests(SharedHome home) : IAsyncLifetime
{
    private const string Setpoint = "zone/house/setpoint";
    private const string Schedule = "zone/house/schedule";
    private const string Evenings = """[{"at": "06:00", "setpoint_c": 21}, {"at": "22:00", "setpoint_c": 19}]""";

    private FaultRig Rig => home.Rig;

    public Task InitializeAsync() => home.ResetAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task A_refusal_has_a_code_a_field_and_values_beside_its_reason()
    {
        (string Path, string Payload, string Expected)[] cases =
        [
            ("away", "2024-12-24 16:32", """in-the-past  {"time":"2024-12-24T15:32:00Z"}"""),
            ("pause", "2025-06-01T00:00Z", """too-far-ahead  {"time":"2025-06-01T00:00:00Z","most_days":31}"""),
            ("away", "soon", "not-a-time  {}"),
            ("quiet-hours", "22:00-22:00", "same-times  {}"),
            (Setpoint, "99", """out-of-range  {"least":5,"most":30}"""),
            ("zone/house/band", """{"above_k": 11}""", """out-of-range above_k {"least":0,"most":10}"""),
            (Schedule, Evenings.Replace("22:00", "06:00"), """twice 1.at {"day":"mon","at":"06:00"}"""),
            (Schedule, Evenings.Replace("19", "2"), """out-of-range 1.setpoint_c {"least":5,"most":30}"""),
            (Schedule, """[{"days": [], "at": "06:00", "setpoint_c": 21}]""", "no-days 0.days {}"),
            ("car/car/target", """{"soc": 0.8}""", "missing by {}"),
            ("objective", "fun", "not-understood  {}"),
        ];
        foreach (var (path, payload, expected) in cases)
        {
            var (status, body, _) = await home.SendAsync(path, payload);

            Assert.Equal(400, status);
            Assert.Equal(
                expected,
                $"{body.GetProperty("code")} {body.GetProperty("field")} {body.GetProperty("values")}"
            );
            Assert.NotEmpty(body.GetProperty("reason").GetString()!);
        }
    }

    [Fact]
    public async Task Each_wish_has_its_state_its_end_and_what_overrules_it()
    {
        await home.SendAsync(Schedule, Evenings);
        await home.SendAsync("quiet-hours", "01:00-02:00");
        Assert.Equal("in-force 2025-01-07T21:00:00Z", await StateAsync(Setpoint));
        Assert.Equal("waiting", await StateAsync("quiet-hours"));
        Assert.Equal("off", await StateAsync("away"));

        await home.SendAsync(Setpoint, "22");
        Assert.Equal("overruled setpoint", await StateAsync(Schedule));

        await home.SendAsync("away", "2025-01-20T17:00Z");
        await home.SendAsync("quiet-hours", "09:00-08:00");
        var answer = await home.SendAsync(Setpoint, "20");
        Assert.Equal((200, "20"), (answer.Status, $"{answer.Body}"));
        Assert.Equal(
            "followed, but it has no effect for now: away holds until 2025-01-20T17:00:00Z",
            answer.Headers["Hems-Notice"]
        );
        Assert.Equal(16, JsonElement.Parse(answer.Headers["Hems-State"]).GetProperty("in_force_c").GetDouble());
        Assert.Equal("in-force 2025-01-20T17:00:00Z", await StateAsync("away"));
        Assert.Equal("in-force 2025-01-08T07:00:00Z", await StateAsync("quiet-hours"));

        await home.SendAsync("pause", "2025-01-09T11:00Z");
        Assert.Contains("paused until", (await home.SendAsync("hot-water/boost", "on")).Headers["Hems-Notice"]);
        Assert.Equal("overruled 2025-01-20T17:00:00Z pause", await StateAsync("away"));
        Assert.DoesNotContain("Hems-Notice", (await home.SendAsync("hot-water/boost", "off")).Headers.Keys);
    }

    [Fact]
    public async Task A_change_from_an_old_revision_is_refused_and_one_without_a_revision_is_taken()
    {
        var seen = (await home.SendAsync("away", null)).Headers["ETag"];
        var first = await home.SendAsync("away", "2025-01-20T17:00Z", seen);
        var second = await home.SendAsync("away", "2025-01-12T17:00Z", seen);

        Assert.Equal((200, 412), (first.Status, second.Status));
        Assert.Equal("2025-01-20T17:00:00Z", $"{second.Body.GetProperty("values").GetProperty("present")}");
        Assert.Equal("2025-01-20T17:00:00Z", $"{Rig.Shared.Wishes.AwayUntil}");
        Assert.Equal(200, (await home.SendAsync("away", "2025-01-20T17:00Z", seen)).Status);
        Assert.Equal(200, (await home.SendAsync("away", "2025-01-13", $"W/{first.Headers["ETag"]}")).Status);
        Assert.Equal(200, (await home.SendAsync("away", "off")).Status);
    }

    [Fact]
    public async Task A_setpoint_that_outranked_a_schedule_does_not_return_when_the_schedule_goes()
    {
        await home.SendAsync(Setpoint, "20.5");
        await home.SendAsync(Schedule, Evenings);
        await home.SendAsync(Setpoint, "23");
        await home.SendAsync(Setpoint, "24");
        Rig.Shared.Wishes = StoredWishes.Of(Rig.Shared.Wishes).ToWishes();
        await home.SendAsync(Schedule, Evenings);
        await home.SendAsync(Schedule, "off");

        Assert.Equal(20.5, (await home.ReadAsync(Setpoint)).GetDouble());
    }

    /// <summary>
    /// A kelvin more is 13.7 kWh in the house's mass, and at 150 W/K up to 7.2 kWh of loss in two days. With a COP of
    /// 3 to 6 that is 3 to 7 kWh of electricity, at between the feed-in tariff and the evening's price.
    /// </summary>
    [Fact]
    public async Task A_preview_gives_the_cost_of_a_kelvin_and_changes_nothing()
    {
        var (wishes, plan) = (Rig.Shared.Wishes, Rig.Shared.Plan);

        var same = await home.ReadAsync("zone/house/preview?setpoint=21");
        var warmer = await home.ReadAsync("zone/house/preview?setpoint=22");
        var wider = await home.ReadAsync("zone/house/preview?band={\"below_k\":2}");
        var away = await home.ReadAsync("preview?away=2025-01-20");

        Assert.Equal(0, same.GetProperty("cost").GetDouble(), 0.01);
        Assert.InRange(warmer.GetProperty("hours").GetDouble(), 47.7, 48);
        Assert.InRange(warmer.GetProperty("electricity_kwh").GetDouble(), 3, 7);
        Assert.InRange(warmer.GetProperty("cost").GetDouble(), 3 * 0.08, 7 * 0.42);
        Assert.InRange(wider.GetProperty("cost").GetDouble(), away.GetProperty("cost").GetDouble(), -0.5);
        Assert.Same(wishes, Rig.Shared.Wishes);
        Assert.Same(plan, Rig.Shared.Plan);
        Assert.Equal("out-of-range", $"{(await home.ReadAsync("zone/house/preview?setpoint=99")).GetProperty("code")}");
        Assert.Equal(400, (await home.SendAsync("preview?pause=off", null)).Status);
    }

    [Fact]
    public async Task Previews_are_limited_and_come_again_after_a_wait()
    {
        var statuses = new List<int>();
        for (var i = 0; i <= WishPreview.Burst; i++)
        {
            statuses.Add((await home.SendAsync("preview?away=off", null)).Status);
        }

        Assert.Equal([.. Enumerable.Repeat(200, WishPreview.Burst), 429], statuses);
        await Rig.StepAsync();
        Assert.Equal(200, (await home.SendAsync("preview?away=off", null)).Status);
    }

    private async Task<string> StateAsync(string path)
    {
        var state = (await home.ReadAsync("wishes")).GetProperty("states").GetProperty(path);
        var obstacle = state.GetProperty("overruled_by");
        var code = obstacle.ValueKind == JsonValueKind.Null ? "" : $"{obstacle.GetProperty("code")}";
        return $"{$"{state.GetProperty("state")} {state.GetProperty("until")}".Trim()} {code}".Trim();
    }
}
