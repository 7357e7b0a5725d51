using Hems.Testing.Peers;

namespace Hems.Controller.Tests;

/// <summary>Runs the Python tests of benchmarks/plants, with this build as the controller.</summary>
public sealed class PlantAdapterTests
{
    // They need only the standard library, so the interpreter of the other peers will do.
    [TheoryWith(Needs.Pymodbus)]
    [InlineData("test_boptest.py")]
    [InlineData("test_i4b.py")]
    public void The_adapter_passes_its_tests(string file)
    {
        var hems = LiveHome.Program;
        var folder = Repository.File("tests/plants");
        using var tests = new ChildProcess(
            "env",
            [$"HEMS='{hems}'", Requirement.Python!, "-m", "unittest", "discover", "-s", folder, "-p", file]
        );

        Assert.True(tests.Wait() == 0, tests.Errors);
        Assert.Matches(@"Ran [1-9]\d* tests .*\s+OK$", tests.Errors);
    }
}
