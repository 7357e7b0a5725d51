namespace Hems.Storage.History;

/// <summary>A weighted mean in which older values fade.</summary>
/// <param name="first">Holds until a value has come.</param>
/// <param name="memoryHours">Only times with a weight count towards it.</param>
internal sealed class RecentMean(double first, double memoryHours)
{
    private double weightHours;

    public double Value { get; private set; } = first;

    public void Add(double value, double weight, double hours)
    {
        if (weight > 0)
        {
            weightHours = (weightHours * Math.Exp(-hours / memoryHours)) + (weight * hours);
            Value = double.Lerp(Value, value, weight * hours / weightHours);
        }
    }
}
