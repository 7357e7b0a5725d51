using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Hems.Grid.Eebus;
using Hems.Grid.Eebus.Mdns;
using Hems.Grid.Eebus.Ship;
using Hems.Grid.Eebus.Spine;

namespace Hems.Controller.Tests.Eebus;

public sealed class FuzzTests
{
    private static readonly string[] Oddities =
    [
        "null",
        "true",
        "0",
        "1",
        "-1",
        "18",
        "1e400",
        "0.5",
        "9223372036854775807",
        "-9223372036854775808",
        "[]",
        "[[]]",
        "{}",
        "''",
        "'PT0S'",
        "'-PT1H'",
        "'P9999Y'",
        "'PT9223372036854775807S'",
        "'9999-12-31T23:59:59Z'",
        "'write'",
        "'reply'",
    ];

    private static readonly JsonNode[] Datagrams =
    [
        ShipJson.Datagram(
            8,
            3,
            "write",
            ShipJson.PartialWrite("loadControlLimit", ShipJson.LimitRow(0, 4200, "PT2H")),
            1
        ),
        ShipJson.Datagram(
            8,
            3,
            "write",
            ShipJson.PartialWrite("loadControlLimit", ShipJson.LimitRow(1, -900, "PT1M")),
            1
        ),
        ShipJson.Datagram(
            8,
            4,
            "write",
            ShipJson.PartialWrite(
                "deviceConfigurationKeyValue",
                "{'keyId': 0, 'value': {'scaledNumber': {'number': 5, 'scale': 3}}}, {'keyId': 2, 'value': {'duration': 'PT3H'}}"
            ),
            1
        ),
        ShipJson.Datagram(8, 3, "read", "{'loadControlLimitListData': {}}", 1),
        ShipJson.Datagram(8, 4, "read", "{'deviceConfigurationKeyValueListData': {}}", 1),
        ShipJson.Datagram(0, 0, "call", ShipJson.Relate("Subscription", 8, 1), 1),
        ShipJson.Datagram(7, 2, "notify", "{'deviceDiagnosisHeartbeatData': {'heartbeatCounter': 1}}", 1),
    ];

    [Fact]
    public void No_datagram_of_a_box_throws_or_makes_a_signal_that_is_not_a_sound_limit()
    {
        var random = new Random(24);
        using var rig = new BoxRig();
        var limits = new HashSet<string>();
        for (var round = 0; round < 10_000; round++)
        {
            if (Element.Parse(Mutated(random.GetItems(Datagrams, 1)[0], random)) is { } datagram)
            {
                rig.Session.Receive(datagram);
            }

            rig.Pass(2);
            limits.Add(rig.Signals);
            Assert.All(rig.Shared.Signals, signal => Assert.InRange(signal.LimitKw!.Value, 0, 1e6));
        }

        // The mutations reach the limits, and do not all end at the header.
        Assert.InRange(limits.Count, 10, 10_000);
    }

    [Fact]
    public async Task No_answer_of_a_device_throws()
    {
        var random = new Random(25);
        using var rig = new BoxRig();
        using var device = new StandInDevice();
        var powers = 0;
        for (var round = 0; round < 300; round++)
        {
            using var ended = new CancellationTokenSource();
            var guard = new EnergyGuard(new(4.2, 4.2, new(stateFolder: null, "pump")), rig.Clock);
            SpineSession session = null!;
            void Answer(JsonNode sent)
            {
                var (header, command) = ShipJson.ToPlain(sent) is var plain
                    ? (plain!["header"]!, plain["payload"]!["cmd"]![0]!)
                    : default;
                var function = command.AsObject().Last().Key;
                var answer = ShipJson.Parse(
                    $"{header["cmdClassifier"]}" == "read"
                        ? $"{{'{function}': {device.Read(function)}}}"
                        : "{'resultData': {'errorNumber': 0}}"
                );
                var bytes = Mutated(answer, random);
                var text = Element.Parse(bytes) is null ? "[]" : Encoding.UTF8.GetString(bytes).TrimEnd('\0');
                var reply = ShipJson.Datagram(
                    (int)(long)header["addressDestination"]!["feature"]!,
                    0,
                    "reply",
                    "'here'",
                    1,
                    (int)(long)header["msgCounter"]!
                );
                var whole = ShipJson.ToShip(reply)!.ToJsonString().Replace("\"here\"", text, StringComparison.Ordinal);
                session.Receive(Element.Parse(Encoding.UTF8.GetBytes(whole))!.Value);
            }

            // Each question is answered before it is awaited, so this returns when the device has been met.
            session = new("Hems", guard, Answer, rig.Clock) { Ended = ended.Token };
            var following = session.FollowAsync();
            Assert.False(following.IsCompleted, $"{following.Exception}");
            powers += await guard.PowerKwAsync(guard.Offer!) is null ? 0 : 1;
            await (guard.Offer!.Limit is null ? Task.CompletedTask : EnergyGuard.LimitAsync(guard.Offer, 1, null));
            await ended.CancelAsync();
        }

        Assert.InRange(powers, 1, 299);
    }

    [Fact]
    public void No_mDNS_packet_throws_or_leads_to_another_machine_than_its_sender()
    {
        var random = new Random(26);
        var sender = IPAddress.Parse("192.0.2.2");
        var sound = new ShipRecords("Box", new string('a', 40), 4711).Own(IPAddress.Parse("192.0.2.99")).ToBytes();
        var records = new ShipRecords("Hems", new string('b', 40), 4712);
        var found = 0;
        for (var round = 0; round < 20_000; round++)
        {
            if (DnsPacket.Parse(Damaged(sound, random)) is { } packet)
            {
                records.AsksForUs(packet);
                var (peers, question) = records.Hear(packet, sender);
                Assert.All(peers, peer => Assert.Equal($"{sender}", peer.Server.Host));
                Assert.True(question is null || question.ToBytes().Length < 600);
                found += peers.Count;
            }
        }

        Assert.InRange(found, 1000, 19_000);
    }

    [Theory]
    [InlineData("C00C 000C 0001", null)]
    [InlineData("0161 C00C 000C 0001", null)]
    [InlineData("0161 C014 000C 0001 0162 00", "a.b")]
    public void A_pointer_in_a_name_is_followed_but_not_in_a_circle(string question, string? name) =>
        Assert.Equal(
            name,
            DnsPacket
                .Parse(Convert.FromHexString($"0000 0000 0001 0000 0000 0000 {question}".Replace(" ", "")))
                ?.Questions[0]
                .Name
        );

    /// <summary>Puts something odd in the place of up to two values, and sometimes damages the bytes too.</summary>
    private static byte[] Mutated(JsonNode sound, Random random)
    {
        static IEnumerable<JsonNode> Within(JsonNode node) =>
            (
                node switch
                {
                    JsonObject members => members.Select(each => each.Value),
                    JsonArray items => items,
                    _ => [],
                }
            )
                .OfType<JsonNode>()
                .SelectMany(child => Within(child).Append(child));
        var node = ShipJson.ToShip(sound)!;
        for (var left = random.Next(3); left > 0 && Within(node).ToArray() is [_, ..] all; left--)
        {
            var (place, odd) = (random.GetItems(all, 1)[0], ShipJson.Parse(random.GetItems(Oddities, 1)[0]));
            _ =
                place.Parent is JsonArray
                    ? place.Parent[place.GetElementIndex()] = odd
                    : place.Parent![place.GetPropertyName()] = odd;
        }

        var bytes = Encoding.UTF8.GetBytes(node.ToJsonString());
        return random.Next(5) == 0 ? Damaged(bytes, random) : bytes;
    }

    private static byte[] Damaged(byte[] sound, Random random)
    {
        var bytes = new List<byte>(sound);
        for (var left = random.Next(1, 4); left > 0 && bytes.Count > 0; left--)
        {
            var at = random.Next(bytes.Count);
            switch (random.Next(8))
            {
                case 0:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
                case 1:
                    bytes.InsertRange(at, @"\ud800"u8);
                    break;
                default:
                    bytes[at] = (byte)(random.Next(4) == 0 ? 0xC0 : random.Next(256));
                    break;
            }
        }

        return [.. bytes];
    }
}
