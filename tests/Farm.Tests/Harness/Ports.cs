using RenderFarm.Formats;
using RenderFarm.Shared.Clustering;

namespace RenderFarm.Farm.Tests.Harness;

internal static class Ports
{
    // Below the range from which the system hands out ports, so none is taken between finding it and using it.
    private static int Last = 16_000 + (Environment.ProcessId % 30 * 500);
    private static int LastHost;

    /// <summary>A loopback address of its own, for a process whose ports are not the test's to choose.</summary>
    public static string NextHost()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs all of 127.0.0.0/8 on loopback.");
        return $"127.{1 + (Environment.ProcessId % 250)}.0.{Interlocked.Increment(ref LastHost)}";
    }

    public static HostPort Next()
    {
        while (true)
        {
            var address = new HostPort("127.0.0.1", Interlocked.Increment(ref Last));
            try
            {
                address.CheckBindable("test");
                return address;
            }
            catch (InputException)
            {
                // Something else on this machine has it.
            }
        }
    }
}
