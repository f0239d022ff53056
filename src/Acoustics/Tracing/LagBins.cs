using System.Runtime.CompilerServices;

namespace RenderFarm.Acoustics.Tracing;

/// <summary>
/// Stretches of time, counted from when the straight-line sound arrives. That keeps the responses of neighbouring points in step.
/// The bins are 4 ms wide at first, and then a tenth of their lag.
/// </summary>
internal static class LagBins
{
    private const int FirstWidthMs = 4;
    private const int LastEdgeMs = 12_000;

    private static readonly int[] EdgesMs = MakeEdges();
    private static readonly byte[] BinOfMs =
        [.. Enumerable.Range(0, EdgesMs.Length - 1).SelectMany(bin => Enumerable.Repeat((byte)bin, EdgesMs[bin + 1] - EdgesMs[bin]))];

    public static int Count { get; } = EdgesMs.Length - 1;

    /// <summary>In seconds, as are <see cref="Centre"/> and <see cref="Width"/>.</summary>
    public static double Start(int bin) => EdgesMs[bin] / 1000.0;

    public static double Centre(int bin) => (EdgesMs[bin] + EdgesMs[bin + 1]) / 2000.0;

    public static double Width(int bin) => (EdgesMs[bin + 1] - EdgesMs[bin]) / 1000.0;

    /// <summary><see cref="Count"/> for a lag past the last bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(double seconds)
    {
        int ms = (int)(1000 * seconds);
        return ms >= BinOfMs.Length ? Count : BinOfMs[Math.Max(ms, 0)];
    }

    private static int[] MakeEdges()
    {
        List<int> edges = [0];
        while (edges[^1] < LastEdgeMs)
        {
            edges.Add(edges[^1] + Math.Max(FirstWidthMs, edges[^1] / 10));
        }

        return [.. edges];
    }
}
