using Hems.Model.Buildings;

namespace Hems.Model.Tests;

public class ZoneDynamicsTests
{
    private static readonly Zone House = ExampleSites.FamilyHouse.Zones[0];

    [Theory]
    [InlineData(9, 4.7, 150, 0.25)]
    [InlineData(0.05, 7, 400, 1)]
    [InlineData(500, 0.1, 5, 1)]
    public void Agrees_with_the_equations_integrated_in_tiny_steps(double room, double slab, double loss, double hours)
    {
        var zone = House with { RoomCapacityKwhPerK = room, SlabCapacityKwhPerK = slab, LossWPerK = loss };
        var (roomC, slabC) = (19.0, 26.0);
        const int Parts = 1_000_000;
        for (var i = 0; i < Parts; i++)
        {
            var fromSlabKw = 0.91 * (slabC - roomC);
            roomC += (fromSlabKw + 0.8 - (loss / 1000 * (roomC + 5))) / room * hours / Parts;
            slabC += (3 - fromSlabKw) / slab * hours / Parts;
        }

        var end = ZoneDynamics.Over(zone, hours).Advance(new(19, 26), outdoorC: -5, gainKw: 0.8, heatKw: 3);

        Assert.Equal(roomC, end.RoomC, 1e-5);
        Assert.Equal(slabC, end.SlabC, 1e-5);
    }

    [Fact]
    public void Settles_where_heat_equals_loss()
    {
        var end = ZoneDynamics.Over(House, 10_000).Advance(new(5, 5), outdoorC: 0, gainKw: 0, heatKw: 3);

        Assert.Equal(3000 / 150.0, end.RoomC, 1e-6);
        Assert.Equal(20 + (3000 / 910.0), end.SlabC, 1e-6);
    }
}
