using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Planning;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Runtime.State;

/// <summary>The cars and appliances at one instant, with all that their outlooks rest on.</summary>
/// <param name="Wishes">Null while Hems only watches, and so can promise nothing.</param>
internal sealed record LoadsAhead(Instant Time, AssetValues<LoadState> States, Wishes? Wishes)
{
    public static LoadsAhead None { get; } = new(default, default, null);

    public IReadOnlyList<GridSignal> Signals { get; init; } = [];

    /// <summary>The plan that is followed, if it was made under these wishes.</summary>
    public Plan? Plan { get; init; }

    public LoadOutlook? Of(Site site, ILoad load) =>
        Wishes is null ? null : LoadOutlook.Of(site, load, (Time, States[load.Key] ?? default), Wishes, Signals, Plan);
}
