using System.Text.Json.Nodes;
using global::Json.Schema;
using Hems.Files;

namespace Hems.Controller.Tests;

public sealed class SchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(Cli.Run("schema").Out);

    [Fact]
    public void The_page_of_keys_is_up_to_date() =>
        Assert.True(
            Cli.Run("schema", "--markdown").Out == File.ReadAllText(Repository.File("docs/site-keys.md")),
            "Run scripts/write-site-docs."
        );

    [Fact]
    public void Every_example_fits_the_schema() =>
        Assert.All(Directory.GetFiles(Repository.File("config"), "*.yaml"), path => Assert.True(Fits(path)));

    [Theory]
    [InlineData("zones.0.loss_w_k=0.15", false)]
    [InlineData("zones.0.los_w_k=150", false)]
    [InlineData("control.objective=cheap", false)]
    [InlineData("hot_water={min_c: 45}", false)]
    [InlineData("sensors={house.room_c: {topic: a}}", false)]
    [InlineData("sensors={house.room_c: {one_wire: 28-0000075a1b2c, offset_k: 1}, pv_kw: {mqtt: a, unit: W}}", true)]
    [InlineData(
        "forecast.prices=[{provider: tibber, token: a, home_id: b}, {provider: file, path: a, units: {price_eur_mwh: ct/kWh}}]",
        true
    )]
    [InlineData("sensors={house.room_c: {min: [{http: 'http://a', unit: F}, {mqtt: b}]}}", true)]
    [InlineData("sensors={pv_kw: {sum: [{mqtt: a, unit: F}]}}", false)]
    [InlineData("sensors={pv_kw: {sum: [{sum: [{mqtt: a}]}]}}", false)]
    [InlineData("other_loads={name: car, sum: [{mqtt: a, unit: W}]}", true)]
    [InlineData("outputs={cooling: {pin: 17}}", false)]
    [InlineData("tariff.import.windows=[{days: [sat], surcharge_per_kwh: 0.1}]", true)]
    public void The_schema_and_the_reader_agree(string change, bool isValid) =>
        Assert.Equal(
            (isValid, isValid),
            (Fits(Cli.FamilyHouse, change), Cli.Run("check", "--site", Cli.FamilyHouse, "--set", change).ExitCode == 0)
        );

    [Fact]
    public void Outputs_of_any_zone_fit_the_schema() =>
        Assert.True(Fits(Cli.FamilyHouse, "outputs={up.valve: {gpio: 17}, cooling_flow_c: {mqtt: a, release: 22}}"));

    [Fact]
    public void Outputs_and_sensors_of_cars_and_loads_fit_the_schema() =>
        Assert.True(
            Fits(
                Cli.FamilyHouse,
                "outputs={car.power_kw: {mqtt: a}, pump: {gpio: 17}}",
                "sensors={car.connected: {mqtt: a}, car.soc: {mqtt: b, unit: percent}, car.power_kw: {mqtt: c, unit: W}}"
            )
        );

    private static bool Fits(string path, params string[] changes)
    {
        var yaml = YamlText.Load(path);
        Array.ForEach(changes, yaml.Set);
        return Schema.Evaluate(AsJson(yaml)).IsValid;
    }

    private static JsonNode? AsJson(YamlNode node) =>
        node switch
        {
            { Keys: { } keys } => new JsonObject(keys.Select(key => KeyValuePair.Create(key.Key, AsJson(key.Value)))),
            { Items: { } items } => new JsonArray([.. items.Select(AsJson)]),
            { Text: "true" or "false" } => node.Text == "true",
            _ => Typed.Number(node.Text) is { } number ? JsonNode.Parse($"{number}") : node.Text,
        };
}
