using Hems.Model.Control;
using Hems.Model.Tariffs;
using Hems.Mpc;
using Hems.Simulation.Results;
using NodaTime;

namespace Hems.Simulation.Tests;

public sealed class SignalTests
{
    private static readonly Scenario March = Scenarios.March(days: 3) with { CurveLevelK = 0.3 };

    [Theory]
    [InlineData(ControllerKind.Mpc)]
    [InlineData(ControllerKind.HeatingCurve)]
    public void Announced_blocks_are_kept_in_a_warm_house(ControllerKind controller)
    {
        var free = March with { Controller = controller };
        var blocks = Enumerable
            .Range(0, 9)
            .Select(i => new GridSignal($"{i}", SignalKind.Block, Day.At(4 + (8 * i)), Day.At(6 + (8 * i))));

        var blocked = ClosedLoop.Run(
            free with
            {
                Signals = [.. blocks.Select(block => new SentSignal(Day.Start, block.Id, block))],
            }
        );

        Assert.Equal((0, 0), (blocked.SignalExcessKwh, blocked.FailedPlans));
        Assert.InRange(blocked.ColdKh, 0, ClosedLoop.Run(free).ColdKh + (controller == ControllerKind.Mpc ? 1 : 10));
    }

    [Theory]
    [InlineData(SignalKind.ImportLimit, 21, 1.4)]
    [InlineData(SignalKind.ExportLimit, 32, 0.2)]
    public void A_limit_that_comes_unannounced_is_kept(SignalKind kind, int hour, double limitKw)
    {
        var sunny = March with { Site = March.Site with { Pv = [March.Site.Pv[0] with { PeakKw = 20 }] } };
        var scenario = kind == SignalKind.ExportLimit ? sunny : March with { Site = March.Site with { Pv = [] } };
        var limit = new GridSignal("l", kind, Day.At(hour), Day.At(hour + 16))
        {
            LimitKw = limitKw,
            Scope = LimitScope.Site,
        };
        double Highest(Scenario run) =>
            run.Trace()
                .Where(row => limit.Covers(row.Step.Time))
                .Max(row => kind == SignalKind.ImportLimit ? row.ImportKw : row.ExportKw);

        Assert.True(Highest(scenario) > limitKw + 0.5);
        Assert.InRange(Highest(Sent(scenario, limit)), 0, limitKw + 0.05);
    }

    [Fact]
    public void A_peak_charge_flattens_the_import()
    {
        var dark = March with { Site = March.Site with { Pv = [] } };
        var charged = dark with
        {
            Site = dark.Site with { Tariff = dark.Site.Tariff with { ImportPeak = new PeakCharge(8) } },
        };

        var (without, with) = (ClosedLoop.Run(dark), ClosedLoop.Run(charged));

        Assert.InRange(with.PeakImportKw, 0, 0.7 * without.PeakImportKw);
        Assert.InRange(with.ColdKh, 0, without.ColdKh + 3);
    }

    [Theory]
    [InlineData(25)]
    [InlineData(28)]
    [InlineData(34)]
    [InlineData(39)]
    [InlineData(46)]
    public void Promised_flexibility_is_there_when_it_is_called_on(int hour)
    {
        var dark = March with { Site = March.Site with { Pv = [] } };
        FlexibleStep? offer = null;
        var free = ClosedLoop.Run(dark, planned: (request, plan) =>
            offer = request.State.Time == Day.At(hour) ? Flexibility.Of(request, plan)[0] : offer
        );
        var call = new GridSignal("c", SignalKind.Force, offer!.Time, offer.Time + Duration.FromMinutes(offer.Minutes));
        double Called(GridSignal signal)
        {
            var trace = new List<TraceStep>();
            Assert.InRange(ClosedLoop.Run(Sent(dark, signal), trace.Add).ColdKh, 0, free.ColdKh + 0.5);
            return trace.Single(row => row.Step.Time == offer.Time).Step.GridKw;
        }

        var (highKw, lowKw) = (offer.PlannedKw + offer.UpKw, offer.PlannedKw - offer.DownKw);

        Assert.True(highKw > lowKw + 1);
        Assert.InRange(Called(call), highKw - 0.1, 17);
        Assert.InRange(
            Called(call with { Kind = SignalKind.ImportLimit, Scope = LimitScope.Site, LimitKw = lowKw }),
            -0.1,
            lowKw + 0.1
        );
    }

    private static Scenario Sent(Scenario scenario, GridSignal signal) =>
        scenario with
        {
            Signals = [new SentSignal(signal.Start, signal.Id, signal)],
        };
}
