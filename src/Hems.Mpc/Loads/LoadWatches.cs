using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Mpc.Loads;

/// <summary>What is known of all cars and appliances. It goes on while the rest of the home's state is unknown.</summary>
internal sealed class LoadWatches(Site site)
{
    private readonly ILoadWatch[] watches =
    [
        .. site.Loads.Select<ILoad, ILoadWatch>(load =>
            load is Car car ? new CarWatch(car, site) : new ApplianceWatch((Appliance)load, site.Location.TimeZone)
        ),
    ];

    public AssetValues<LoadState> States { get; private set; }

    /// <summary>Of each load, the session that lasts, or else the one that ended last.</summary>
    public IEnumerable<Session> Latest => watches.Select(watch => watch.Latest).OfType<Session>();

    /// <summary>Before the first readings. Those of the last <see cref="CarHabit.Memory"/> are enough.</summary>
    public void Recall(IEnumerable<Session> sessions)
    {
        var byLoad = sessions.OrderBy(session => session.Start).ToLookup(session => session.Key);
        foreach (var (load, watch) in site.Loads.Zip(watches))
        {
            watch.Recall([.. byLoad[load.Key]]);
        }
    }

    public void Shift(Duration jump) => Array.ForEach(watches, watch => watch.Shift(jump));

    /// <returns>The readings, in which a load that is there and has no meter does as it was told.</returns>
    public Readings Observe(Readings now, Duration elapsed, Command asked, Wishes wishes)
    {
        foreach (var (load, watch) in site.Loads.Zip(watches))
        {
            var isThere = load.ConnectedName is null || now.Connected[load.Key] == true;
            if (now.KwOf(load) is null && isThere && asked.AssetsKw[load.Key] is { } kw)
            {
                now = now with { AssetsKw = now.AssetsKw.With(load.Key, kw) };
            }

            watch.Observe(now, elapsed, asked.AssetsKw[load.Key], wishes);
            States = States.With(load.Key, watch.State);
        }

        return now;
    }
}
