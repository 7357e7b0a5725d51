using Hems.Controller.Tests.Rig;

namespace Hems.Controller.Tests;

/// <summary>Gives each test a rig of its own.</summary>
public abstract class RigTests : IAsyncLifetime
{
    private protected FaultRig Rig { get; private set; } = null!;

    public virtual Task InitializeAsync() => Task.FromResult(Rig = new FaultRig());

    public virtual Task DisposeAsync() => Rig.DisposeAsync().AsTask();
}
