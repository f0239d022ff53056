namespace RenderFarm.Formats.Meshes;

/// <summary>Turns a run of vertex indices into triangles. Those with a repeated vertex, which only join strips, are left out.</summary>
internal static class TriangleAssembler
{
    public static IEnumerable<(int A, int B, int C)> List(IEnumerable<int> indices) =>
        Windows(indices).Where(window => window.Start % 3 == 0).Select(window => (window.A, window.B, window.C)).Where(IsProper);

    /// <summary>Every other triangle of a strip is listed backward.</summary>
    public static IEnumerable<(int A, int B, int C)> Strip(IEnumerable<int> indices) =>
        Windows(indices).Select(w => w.Start % 2 == 0 ? (w.A, w.B, w.C) : (w.B, w.A, w.C)).Where(IsProper);

    public static IEnumerable<(int A, int B, int C)> Fan(IEnumerable<int> indices)
    {
        int? hub = null;
        foreach ((_, int a, int b, int c) in Windows(indices))
        {
            hub ??= a;
            if (IsProper((hub.Value, b, c)))
            {
                yield return (hub.Value, b, c);
            }
        }
    }

    private static bool IsProper((int A, int B, int C) corners) =>
        corners.A != corners.B && corners.B != corners.C && corners.C != corners.A;

    /// <summary>Each three indices in a row.</summary>
    private static IEnumerable<(int Start, int A, int B, int C)> Windows(IEnumerable<int> indices)
    {
        (int a, int b, int start) = (0, 0, -2);
        foreach (int c in indices)
        {
            if (start >= 0)
            {
                yield return (start, a, b, c);
            }

            (a, b, start) = (b, c, start + 1);
        }
    }
}
