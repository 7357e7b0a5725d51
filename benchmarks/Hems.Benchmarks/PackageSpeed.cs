using Hems.Testing.Peers;

namespace Hems.Benchmarks;

/// <summary>A simulation in the packaged program, beside one in a build from source.</summary>
internal static class PackageSpeed
{
    public static bool Run(int days)
    {
        if (LiveHome.Packaged is not { } packaged)
        {
            Console.Error.WriteLine("Set HEMS_PROGRAM to the hems of an unpacked tarball or an installed package.");
            return false;
        }

        TimedSimulation.Compare(("the source build", LiveHome.Built), ("the package", packaged), days);
        return true;
    }
}
