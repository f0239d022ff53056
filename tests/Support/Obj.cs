using System.Text;

namespace RenderFarm.Tests.Support;

/// <summary>Writes Wavefront OBJ with y up, in the careless ways that exporters do.</summary>
internal static class Obj
{
    /// <summary>An upright prism whose walls are triangles of mixed winding, with negative v/vt/vn indices.</summary>
    public static string Prism(double[][] plan, double bottom, double top, string? material = null)
    {
        var text = new StringBuilder(material is null ? "" : $"usemtl {material}\n");
        int n = plan.Length;
        foreach ((double[] corner, double z) in new[] { bottom, top }.SelectMany(z => plan.Select(corner => (corner, z))))
        {
            text.Append(FormattableString.Invariant($"v {corner[0]} {z} {-corner[1]}\n"));
        }

        void Face(params IEnumerable<int> corners) =>
            text.Append("f " + string.Join(' ', corners.Select(i => $"{i - (2 * n)}/1/1")) + "\n");
        Face(Enumerable.Range(0, n));
        Face(Enumerable.Range(n, n));
        for (int i = 0; i < n; i++)
        {
            Face(i, (i + 1) % n, ((i + 1) % n) + n);
            Face(i, i + n, ((i + 1) % n) + n);
        }

        return text.ToString();
    }

    public static string Box(double x0, double y0, double x1, double y1, double bottom, double top, string? material = null) =>
        Prism([[x0, y0], [x1, y0], [x1, y1], [x0, y1]], bottom, top, material);
}
