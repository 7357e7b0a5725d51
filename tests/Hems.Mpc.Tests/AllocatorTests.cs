using Hems.Model.Assets;
using Hems.Mpc.Allocation;

namespace Hems.Mpc.Tests;

public sealed class AllocatorTests
{
    private const int Cases = 5000;
    private const double Rounding = 1e-9;

    private static readonly Priority[] Limits =
    [
        Priority.Connection,
        Priority.Operator,
        Priority.IslandReserve,
        Priority.Peak,
        Priority.DoubtedConnection,
    ];
    private static readonly Priority[] Requests =
    [
        Priority.Protection,
        Priority.ColdRoom,
        Priority.HeatPump,
        Priority.SecondSource,
        Priority.Charging,
    ];

    [Fact]
    public void No_limit_is_passed_but_by_what_outranks_it()
    {
        var cuts = 0;
        for (var seed = 0; seed < Cases; seed++)
        {
            var (limits, requests) = Draw(seed);
            var grants = Share(limits, requests);
            foreach (var (i, request) in requests.Index())
            {
                var usable = grants[i] == 0 || grants[i] >= Math.Min(request.LeastKw, request.WantedKw);
                Assert.True(usable && grants[i] >= 0 && grants[i] <= request.WantedKw, $"seed {seed}");
                cuts += grants[i] < request.WantedKw ? 1 : 0;
                foreach (var limit in limits.Where(limit => grants[i] > 0 && Binds(limit, request)))
                {
                    var keepsItsLeast = request.LeastPriority < limit.Priority && grants[i] <= request.LeastKw;
                    Assert.True(
                        keepsItsLeast || grants[i] <= LeftFor(i, limit, requests, grants) + Rounding,
                        $"seed {seed}"
                    );
                }
            }
        }

        Assert.InRange(cuts, Cases / 2, int.MaxValue);
    }

    [Fact]
    public void A_request_loses_nothing_to_lower_ones()
    {
        for (var seed = 0; seed < Cases; seed++)
        {
            var (limits, requests) = Draw(seed);
            var grants = Share(limits, requests);
            foreach (var (i, request) in requests.Index())
            {
                var higherOnly = requests.Select(other =>
                    other.Priority > request.Priority ? other with { WantedKw = 0 } : other
                );
                Assert.Equal((seed, grants[i]), (seed, Share(limits, [.. higherOnly])[i]));
            }
        }
    }

    [Fact]
    public void A_request_is_cut_only_as_far_as_a_limit_demands()
    {
        for (var seed = 0; seed < Cases; seed++)
        {
            var (limits, requests) = Draw(seed);
            var grants = Share(limits, requests);
            foreach (var (i, request) in requests.Index())
            {
                var leftKw = limits
                    .Where(limit => Binds(limit, request))
                    .Select(limit => LeftFor(i, limit, requests, grants));
                var possibleKw = leftKw.Append(request.WantedKw).Min();
                Assert.True(
                    possibleKw < Math.Min(request.LeastKw, request.WantedKw) + Rounding
                        || grants[i] >= possibleKw - Rounding,
                    $"seed {seed}"
                );
            }
        }
    }

    [Fact]
    public void What_a_device_takes_beyond_its_grant_is_missing_for_those_after_it()
    {
        PowerRequest[] requests = [new(Priority.Charging, 5), new(Priority.HeatPump, 1)];
        var grants = new double[2];

        Allocator.Share(
            [new(Priority.Connection, 4)],
            requests,
            (i, grant) => (grants[i] = grant.Kw) + (i == 1 ? 2 : 0)
        );

        Assert.Equal([1, 1], grants);
    }

    [Fact]
    public void The_surplus_binds_only_what_is_meant_for_it()
    {
        PowerRequest[] requests =
        [
            new(Priority.HeatPump, 1.5),
            new(Priority.SecondSource, 3) { BeyondSurplusKw = 0 },
            new(Priority.Charging, 5),
        ];

        Assert.Equal([1.5, 0.5, 5], Share([new(Priority.Surplus, 2)], requests));
    }

    private static bool Binds(PowerLimit limit, PowerRequest request) =>
        limit.Priority < request.Priority && limit.Meters.HasFlag(request.Meter);

    /// <summary>After all requests behind the same meters that come before this one.</summary>
    private static double LeftFor(int index, PowerLimit limit, PowerRequest[] requests, double[] grants)
    {
        var own = requests[index];
        var before = requests
            .Index()
            .Where(other =>
                (other.Item.Priority, other.Index).CompareTo((own.Priority, index)) < 0
                && limit.Meters.HasFlag(other.Item.Meter)
            );
        return limit.LeftKw
            + (own.Priority <= limit.LastHelped ? limit.HelpKw : 0)
            - before.Sum(other => grants[other.Index]);
    }

    private static double[] Share(PowerLimit[] limits, PowerRequest[] requests)
    {
        var grants = new double[requests.Length];
        Allocator.Share(limits, requests, (i, grant) => grants[i] = grant.Kw);
        return grants;
    }

    private static (PowerLimit[] Limits, PowerRequest[] Requests) Draw(int seed)
    {
        var random = new Random(seed);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        double Kw(double most) => Any(0, most * random.NextDouble(), most * random.NextDouble());
        var limits = Enumerable
            .Range(0, random.Next(1, 5))
            .Select(_ => new PowerLimit(Any(Limits), Kw(16) - 2)
            {
                HelpKw = Kw(5),
                LastHelped = Any(Priority.HeatPump, Priority.SecondSource),
                Meters = Any(Meters.Main, Meters.Heating, Meters.Both),
            });
        var requests = Enumerable
            .Range(0, random.Next(1, 7))
            .Select(_ => new PowerRequest(Any(Requests), Kw(8))
            {
                LeastKw = Kw(3),
                LeastPriority = Any<Priority?>(null, Priority.MinimumRun, Priority.RunningCompressor),
                Meter = Any(Meters.Main, Meters.Main, Meters.Heating),
            });
        return ([.. limits], [.. requests]);
    }
}
