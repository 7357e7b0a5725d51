namespace Hems.Solver;

internal static class Buffer
{
    /// <summary>Makes the array at least this long. It never shrinks, and loses its content when it grows.</summary>
    public static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            array = new T[length + (length / 8)];
        }
    }
}
