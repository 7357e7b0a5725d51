using Hems.Model.Control;

namespace Hems.Simulation.Controllers;

public interface IController
{
    Command Decide(Readings readings);
}

/// <summary>Leaves every device to itself: the heating curve, and the battery on automatic.</summary>
internal sealed class HandsOffController : IController
{
    public Command Decide(Readings readings) => Command.HandsOff;
}
