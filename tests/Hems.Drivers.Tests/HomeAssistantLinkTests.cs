using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Hems.Drivers.HomeAssistant;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Drivers.Tests;

public sealed class HomeAssistantLinkTests : IDisposable
{
    private const string Room = "sensor.room";

    private readonly HomeAssistantServer server = new();
    private readonly HomeAssistantLink link;
    private TimeSpan steady;

    public HomeAssistantLinkTests()
    {
        link = new(server.Url, server.Token) { Timeout = TimeSpan.FromSeconds(60), Steady = () => steady };
        server.Set(Room, "20.5", new { unit_of_measurement = "°C", battery = 80 });
    }

    public void Dispose()
    {
        link.Close();
        server.Dispose();
    }

    [Fact]
    public async Task It_follows_an_entity_that_changes_goes_and_comes_back()
    {
        var changes = new ConcurrentQueue<string>();
        link.Changed += changes.Enqueue;
        var first = await StateAsync();
        server.Now = () => DateTimeOffset.FromUnixTimeMilliseconds(1_800_000_000_250);
        server.Set(Room, "70", new { unit_of_measurement = "°F" });
        var changed = await StateAsync();
        server.Remove(Room);
        var removed = await StateAsync();
        server.Set(Room, "unavailable");
        var back = await StateAsync();

        Assert.Equal(("20.5", "°C", true), (first!.State, first.Unit, first.IsAvailable));
        Assert.Equal(80, first.Attributes["battery"].GetInt32());
        Assert.Equal(("70", "°F"), (changed!.State, changed.Unit));
        Assert.DoesNotContain("battery", changed.Attributes);
        Assert.Equal(Instant.FromUnixTimeMilliseconds(1_800_000_000_250), changed.Updated);
        Assert.Null(removed);
        Assert.False(back!.IsAvailable);
        Assert.Equal([Room, Room, Room, Room], changes);
        Assert.Equal(1, server.SignIns);
    }

    [Fact]
    public async Task It_subscribes_once_to_each_entity_and_never_to_all()
    {
        link.Watch([]);
        await link.TemperatureUnitAsync(default);
        link.Watch([Room, "Not an id", "switch.late"]);
        link.Watch([Room]);

        Assert.NotNull(await StateAsync());
        Assert.Null(await link.StateAsync("sensor.misspelt", default));
        Assert.Null(await link.StateAsync("Not an id", default));
        Assert.Equal(
            ["""["sensor.room","switch.late"]""", """["sensor.misspelt"]"""],
            server.Commands.Skip(1).Select(command => command.GetProperty("entity_ids").GetRawText())
        );
    }

    [Fact]
    public async Task Many_users_share_one_connection()
    {
        var numbers = Enumerable.Range(0, 100).ToList();
        numbers.ForEach(i => server.Set($"number.n{i}", "-1"));

        var states = await Task.WhenAll(
            numbers.Select(i =>
                Task.Run(async () =>
                {
                    await link.CallServiceAsync("number", "set_value", $"number.n{i}", new() { ["value"] = i }, default);
                    return (await link.StateAsync($"number.n{i}", default))!.State;
                })
            )
        );

        Assert.Equal(numbers.Select(i => $"{i}.0"), states);
        Assert.Equal(1, server.SignIns);
    }

    [Theory]
    [InlineData("number", "set_value", "number.set_value was refused: service_validation_error, 99 is outside 20 to 55")]
    [InlineData("number", "raise", "number.raise was refused: not_found")]
    public async Task A_refused_call_is_named_and_leaves_the_connection_open(string domain, string service, string why)
    {
        server.Set("number.flow", "30.0", new { min = 20, max = 55 });

        var error = await Assert.ThrowsAsync<DeviceException>(() =>
            link.CallServiceAsync(domain, service, "number.flow", new() { ["value"] = 99 }, default)
        );

        Assert.True(error.Refused);
        Assert.Contains(why, error.Message);
        Assert.Equal("30.0", (await link.StateAsync("number.flow", default))!.State);
        Assert.Equal(1, server.SignIns);
    }

    [Fact]
    public async Task An_error_that_repeats_the_token_does_not_show_it()
    {
        server.Set("select.mode", "auto", new { options = new[] { "auto" } });

        var error = await Assert.ThrowsAsync<DeviceException>(() =>
            link.CallServiceAsync("select", "select_option", "select.mode", new() { ["option"] = server.Token }, default)
        );

        Assert.Contains("is not one of the options", error.Message);
        Assert.DoesNotContain(server.Token, $"{error} {link}");
    }

    [Theory]
    [InlineData(HomeAssistantFault.Garbled, "a message is garbled")]
    [InlineData(HomeAssistantFault.Oversized, "a message is over 16 MB")]
    public async Task A_bad_message_ends_the_connection_and_the_next_one_starts_afresh(
        HomeAssistantFault fault,
        string why
    )
    {
        await StateAsync();
        server.Fault = fault;
        var error = await Assert.ThrowsAsync<DeviceException>(StateAsync);
        server.Remove(Room);
        server.Fault = HomeAssistantFault.None;

        Assert.Contains(why, error.Message);
        Assert.False(error.Refused);
        Assert.Null(await StateAsync());
    }

    [Theory]
    [InlineData(HomeAssistantFault.Silent)]
    [InlineData(HomeAssistantFault.Slow)]
    public async Task A_server_that_does_not_answer_in_time_is_a_failure(HomeAssistantFault fault)
    {
        var hasty = new HomeAssistantLink(server.Url, server.Token) { Timeout = TimeSpan.FromMilliseconds(100) };
        server.Fault = fault;

        var error = await Assert.ThrowsAsync<DeviceException>(() => hasty.StateAsync(Room, default));

        Assert.EndsWith("no answer in time", error.Message);
    }

    [Fact]
    public async Task A_cached_state_is_not_given_while_pings_go_unanswered()
    {
        await StateAsync();
        server.Fault = HomeAssistantFault.Silent;

        var reading = StateAsync();
        var late = await Assert.ThrowsAsync<DeviceException>(() =>
            link.AskAsync(new JsonObject { ["type"] = "get_states" }, TimeSpan.FromMilliseconds(100), default)
        );
        link.Close();

        Assert.EndsWith("no answer in time to get_states", late.Message);
        await Assert.ThrowsAsync<DeviceException>(() => reading);
    }

    [Fact]
    public async Task A_refused_token_is_tried_again_only_after_a_quarter_of_an_hour()
    {
        server.Fault = HomeAssistantFault.SignedOut;
        var first = await Assert.ThrowsAsync<DeviceException>(StateAsync);
        await Assert.ThrowsAsync<DeviceException>(StateAsync);
        server.Fault = HomeAssistantFault.None;
        link.Close();
        steady += TimeSpan.FromMinutes(14);
        var later = await Assert.ThrowsAsync<DeviceException>(StateAsync);

        Assert.Contains("the token was refused", first.Message);
        Assert.Equal((first.Message, false, 1), (later.Message, later.Refused, server.SignIns));
        steady += TimeSpan.FromMinutes(1);
        Assert.NotNull(await StateAsync());
    }

    [Fact]
    public async Task After_two_failures_it_pauses_for_a_second()
    {
        server.Fault = HomeAssistantFault.Garbled;
        await Assert.ThrowsAsync<DeviceException>(StateAsync);
        await Assert.ThrowsAsync<DeviceException>(StateAsync);
        server.Fault = HomeAssistantFault.None;

        await Assert.ThrowsAsync<DeviceException>(StateAsync);
        steady += TimeSpan.FromSeconds(1);
        Assert.NotNull(await StateAsync());
    }

    [Fact]
    public async Task It_can_be_used_again_after_closing()
    {
        await StateAsync();
        link.Close();
        Eventually.True(() => server.OpenConnections == 0, () => "The connection stays open.");
        server.Set(Room, "21");
        server.TemperatureUnit = "°F";

        Assert.Equal("21", (await StateAsync())!.State);
        Assert.Equal("°F", await link.TemperatureUnitAsync(default));
    }

    [Fact]
    public async Task A_wrong_address_is_named()
    {
        var wrongPath = new HomeAssistantLink(new Uri(server.Url, "lovelace/0"), server.Token);

        var error = await Assert.ThrowsAsync<DeviceException>(() => wrongPath.StateAsync(Room, default));

        Assert.EndsWith("HTTP 404 in place of its WebSocket. Check the url", error.Message);
    }

    [Fact]
    public async Task An_entity_with_too_many_attributes_is_a_failure()
    {
        server.Set(Room, "20", Enumerable.Range(0, 1001).ToDictionary(i => $"a{i}", i => i));

        var error = await Assert.ThrowsAsync<DeviceException>(StateAsync);

        Assert.Contains("garbled", error.Message);
    }

    [Theory]
    [InlineData("°C", "°F", 68, 20.0)]
    [InlineData("°C", "K", 293.15, 20.0)]
    [InlineData("K", "°F", 9, 5.0)]
    [InlineData("kW", "W", 1500, 1.5)]
    [InlineData("kW", "mW", 2e6, 2.0)]
    [InlineData("kW", "MW", 0.002, 2.0)]
    [InlineData("kW", null, 3, 3.0)]
    [InlineData("share", null, 80, 0.8)]
    [InlineData("m/s", "km/h", 36, 10.0)]
    [InlineData("kW", "kWh", 1, null)]
    [InlineData("°C", "%", 1, null)]
    public void Units_become_ours(string ours, string? theirs, double value, double? expected)
    {
        var unit = EntityUnits.ToOurs(ours, theirs);

        Assert.Equal(expected, unit is var (scale, offset) ? Math.Round((value * scale) + offset, 9) : null);
    }

    private Task<EntityState?> StateAsync() => link.StateAsync(Room, default);
}
