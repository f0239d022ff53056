using System.Runtime.InteropServices;

namespace RenderFarm.Cli.Tests.Datasets;

public sealed class PythonTests
{
    [Fact]
    public void The_Python_package_passes_its_own_tests()
    {
        string python = Tools.Find("python3");
        string package = Path.Combine(AppContext.BaseDirectory, "python");
        Assert.SkipWhen(ChildProcess.Run([python, "-c", "import numpy"], package).Status != 0, "Needs NumPy.");
        Dictionary<string, string?> environment = new()
        {
            ["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH"),
            ["PYTHONPATH"] = package,
            ["DOTNET_ROOT"] = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../..")),
        };

        Outcome outcome = ChildProcess.Run([python, "-B", "-m", "unittest", "discover", "tests"], package, environment);

        Assert.True(outcome.Status == 0, outcome.Errors);
        Assert.Matches(@"Ran [1-9]\d* tests", outcome.Errors);
    }
}
