using RenderFarm.Formats;
using RenderFarm.Shared.Clustering;

namespace RenderFarm.Farm.Tests.Harness;

internal static class Ports
{
    // Below the range from which the system hands out ports, so none is taken between finding it and using it.
    private static int Last = 16_000 + (Environment.ProcessId % 30 * 500);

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
