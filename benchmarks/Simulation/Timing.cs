using System.Diagnostics;

namespace RenderFarm.Benchmarks.Simulation;

internal static class Timing
{
    private static readonly TimeSpan Sampling = TimeSpan.FromSeconds(0.7);

    public static double SecondsOf(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>The whole process's, so other programs on the machine do not add to it.</summary>
    public static double CpuSecondsOf(Action work)
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - start).TotalSeconds;
    }

    /// <summary>The median of many rounds of a short measurement.</summary>
    public static double Typical(Func<double> measure)
    {
        // At first the runtime is still optimising the code, on a thread whose time counts as this process's.
        Sample(measure);
        List<double> rounds = Sample(measure);
        return rounds.Order().ElementAt(rounds.Count / 2);
    }

    private static List<double> Sample(Func<double> measure)
    {
        List<double> rounds = [];
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed < Sampling || rounds.Count < 5)
        {
            rounds.Add(measure());
        }

        return rounds;
    }
}
