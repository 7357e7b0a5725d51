using Hems.Model.Buildings;

namespace Hems.Simulation.Plants.Detailed;

/// <summary>
/// Air, inner mass, envelope and three layers of slab. Each link moves heat as its two nodes would if they were alone,
/// which conserves energy and is stable for any house.
/// </summary>
internal sealed class Building
{
    private const int Air = 0;
    private const int Mass = 1;
    private const int Envelope = 2;
    private const int Surface = 3;
    private const int Pipes = 4;
    private const int Below = 5;

    // Shares of the loss: windows and ventilation, leaks at a wind of 3.5 m/s, and walls and roof.
    private const double DirectShare = 0.45;
    private const double LeakShare = 0.15;
    private const double WallShare = 0.40;

    /// <summary>The wall's inner surface passes heat this many times better than the whole wall.</summary>
    private const double InnerSurface = 15;

    /// <summary>With radiators the floor is one more mass, whose coupling goes by the room's capacity.</summary>
    private const double UsualSurfacePerHour = 0.1;

    private readonly double lossKwPerK;
    private readonly double openWindowKwPerK;
    private readonly double hours;
    private readonly double[] capacity;
    private readonly double[] t;
    private readonly (int A, int B, double KwhPerK)[] links;
    private readonly (int A, int B, double KwhPerK)[] coolingLinks;
    private readonly Radiators? radiators;

    public Building(Zone house, double hours)
    {
        var (room, slab) = (house.RoomCapacityKwhPerK, house.SlabCapacityKwhPerK);
        var h = house.Radiators is null ? house.SlabToRoomWPerK / 1000 : UsualSurfacePerHour * room;
        (this.hours, lossKwPerK, openWindowKwPerK, radiators) = (
            hours,
            house.LossWPerK / 1000,
            0.4 * h,
            house.Radiators
        );
        capacity = radiators is null
            ? [0.1 * room, 0.6 * room, 0.3 * room, 0.3 * slab, 0.5 * slab, 0.2 * slab]
            : [0.1 * room, 0.4 * room, 0.3 * room, 0.1 * room, slab, 0.1 * room];
        t = [.. capacity.Select(_ => house.Comfort.SetpointC)];
        var wall = InnerSurface * WallShare * lossKwPerK;

        // From the pipes to the room, these add up to about the coupling that the house is said to have.
        (int, int, double)[] Links(double slabH) =>
            [
                Link(Air, Mass, 3 * h),
                Link(Air, Envelope, wall / 2),
                Link(Mass, Envelope, wall / 2),
                Link(Surface, Air, 0.7 * slabH),
                Link(Surface, Mass, 0.7 * slabH),
                Link(radiators is null ? Pipes : Below, Surface, 3.5 * slabH),
                Link(Pipes, Below, radiators is null ? 2 * h : 0),
            ];
        (links, coolingLinks) = (Links(h), Links(h * house.CoolingFactor));
    }

    /// <summary>The slab is being kept colder than the room, which makes the air move along it.</summary>
    public bool IsCooled { get; set; }

    public double SurfaceC => t[Surface];

    /// <summary>The operative temperature, as a resident or a wall sensor feels it.</summary>
    public double RoomC => (t[Air] + t[Mass]) / 2;

    public double PipeLayerC => t[Pipes];

    public double SlabC => radiators is not null ? t[Pipes] : (0.3 * t[Surface]) + (0.5 * t[Pipes]) + (0.2 * t[Below]);

    public double StoredKwh => t.Zip(capacity, (temperature, kwhPerK) => temperature * kwhPerK).Sum();

    public double LostKwh { get; private set; }

    /// <param name="windowOpening">From 0 for shut to 1 for wide open.</param>
    public void Advance(
        double heatKw,
        double solarKw,
        double internalKw,
        double outdoorC,
        double windMS,
        double windowOpening
    )
    {
        Add(Pipes, heatKw * hours);
        Add(Air, ((0.2 * solarKw) + (0.6 * internalKw)) * hours);
        Add(Mass, ((0.55 * solarKw) + (0.4 * internalKw)) * hours);
        Add(Surface, 0.25 * solarKw * hours);
        foreach (var (a, b, kwhPerK) in IsCooled ? coolingLinks : links)
        {
            var kwh = kwhPerK * (t[a] - t[b]);
            Add(a, -kwh);
            Add(b, kwh);
        }

        if (radiators is not null)
        {
            var givenKwh = radiators.OutputKw(t[Pipes] - RoomC) * hours;
            Add(Pipes, -givenKwh);
            Add(Air, 0.7 * givenKwh);
            Add(Mass, 0.3 * givenKwh);
        }

        var leak = LeakShare * (0.3 + (0.2 * windMS));
        Lose(Air, (lossKwPerK * (DirectShare + leak)) + (windowOpening * openWindowKwPerK), outdoorC);
        Lose(Envelope, lossKwPerK * WallShare * InnerSurface / (InnerSurface - 1), outdoorC);
    }

    /// <summary>From a split unit or a fan coil.</summary>
    public void CoolAir(double kw) => Add(Air, -kw * hours);

    private (int, int, double) Link(int a, int b, double kwPerK)
    {
        var joint = capacity[a] * capacity[b] / (capacity[a] + capacity[b]);
        return (a, b, joint * (1 - Math.Exp(-kwPerK * hours / joint)));
    }

    private void Lose(int node, double kwPerK, double outdoorC)
    {
        var kwh = (t[node] - outdoorC) * kwPerK * hours / (1 + (kwPerK * hours / capacity[node]));
        Add(node, -kwh);
        LostKwh += kwh;
    }

    private void Add(int node, double kwh) => t[node] += kwh / capacity[node];
}
