using System.Diagnostics;

namespace RenderFarm.Benchmarks.Simulation;

internal static class Timing
{
    /// <summary>Long enough for the runtime to have optimised the code that most of the rounds run.</summary>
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
        List<double> rounds = [];
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < Sampling || rounds.Count < 5;)
        {
            rounds.Add(measure());
        }

        return rounds.Order().ElementAt(rounds.Count / 2);
    }
}
