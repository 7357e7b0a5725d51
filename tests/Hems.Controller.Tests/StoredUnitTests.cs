using Hems.Configuration;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Storage;

namespace Hems.Controller.Tests;

public sealed class StoredUnitTests
{
    private static readonly Site House = Load();
    private static readonly OwnBehaviour Unit = OwnBehaviour.Expected(House) with { WatchedHours = 300, LimitC = 13 };
    private static readonly StoredUnit Stored = StoredUnit.Of(House, Unit);

    [Theory]
    [InlineData("heat_pump.control=offset", false)]
    [InlineData("heat_pump.control=power", false)]
    [InlineData("buffer={volume_l: 500}", false)]
    [InlineData("hot_water=null", false)]
    [InlineData("zones.0.comfort.setpoint_c=20", false)]
    [InlineData("control.learning=false", false)]
    [InlineData("battery=null", true)]
    public void It_holds_until_the_heating_changes(string change, bool holds) =>
        Assert.Equal(holds ? Unit : null, Stored.For(Load(change)));

    [Fact]
    public void Figures_that_no_unit_has_are_ignored() =>
        Assert.All(
            [
                Stored with { FlowC = 300 },
                Stored with { Slope = double.NaN },
                Stored with { CycleHours = 0 },
                Stored with { HotWaterKw = 0 },
            ],
            stored => Assert.Null(stored.For(House))
        );

    [Theory]
    [InlineData("{\"flow_c\": 3")]
    [InlineData("{\"heating\": null}")]
    [InlineData("null")]
    public void A_damaged_value_gives_no_advice(string json)
    {
        using var database = Database.InMemory();
        database.SetValue(StoredUnit.Name, json);

        Assert.Null(StoredAdvice.Of(House, database));
    }

    private static Site Load(params string[] changes) =>
        SiteFile.Load(Cli.FamilyHouse, ["heat_pump.control=sg-ready", .. changes]).Site;
}
