namespace Hems.Drivers.Sensors;

public interface IThermometer
{
    /// <summary>Blocks for up to a second.</summary>
    /// <exception cref="DeviceException">There is no value that can be believed.</exception>
    double ReadC();
}
