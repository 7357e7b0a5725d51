namespace Hems.Oracles;

/// <summary>Seeded draws of figures.</summary>
public abstract class Dice(int seed)
{
    private readonly Random random = new(seed);

    protected int Below(int count) => random.Next(count);

    protected double Between(double low, double high) => low + ((high - low) * random.NextDouble());

    protected double Decades(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));

    protected bool Chance(double share) => random.NextDouble() < share;

    protected double OrZero(double value) => Chance(0.2) ? 0 : value;

    protected T OneOf<T>(params T[] values) => values[random.Next(values.Length)];
}
