namespace Hems.Model;

/// <summary>Three rows of three.</summary>
internal readonly record struct Matrix3(Triple First, Triple Second, Triple Third)
{
    private const int TaylorTerms = 10;

    /// <summary>Below this norm, that many terms of Taylor's series are exact to the last digits.</summary>
    private const double SmallNorm = 0.25;

    private static readonly Matrix3 Identity = new(new(1, 0, 0), new(0, 1, 0), new(0, 0, 1));

    public static Matrix3 operator +(Matrix3 a, Matrix3 b) =>
        new(a.First + b.First, a.Second + b.Second, a.Third + b.Third);

    public static Matrix3 operator *(Matrix3 a, double factor) =>
        new(a.First * factor, a.Second * factor, a.Third * factor);

    public static Matrix3 operator *(Matrix3 a, Matrix3 b) => new(b.Mix(a.First), b.Mix(a.Second), b.Mix(a.Third));

    /// <summary>exp(A t), and its integral from 0 to t, by scaling and squaring.</summary>
    public (Matrix3 Exponential, Matrix3 Integral) Over(double time)
    {
        var norm = time * Math.Sqrt(First.Dot(First) + Second.Dot(Second) + Third.Dot(Third));
        var halvings = norm > SmallNorm ? (int)Math.Ceiling(Math.Log2(norm / SmallNorm)) : 0;
        var shortTime = Math.ScaleB(time, -halvings);
        var series = Identity;
        for (var term = TaylorTerms; term >= 2; term--)
        {
            series = Identity + (this * series * (shortTime / term));
        }

        var integral = series * shortTime;
        var exponential = Identity + (this * integral);
        for (var i = 0; i < halvings; i++)
        {
            integral += exponential * integral;
            exponential *= exponential;
        }

        return (exponential, integral);
    }

    private Triple Mix(Triple weights) => (First * weights.First) + (Second * weights.Second) + (Third * weights.Third);
}
