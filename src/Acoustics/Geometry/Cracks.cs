namespace RenderFarm.Acoustics.Geometry;

/// <summary>Finds the sides of faces that stop a few millimetres short of another face, and strips that close the gaps.</summary>
internal static class Cracks
{
    /// <summary>How far past a side its strip reaches, in metres; 0 if the side touches another face or is nowhere near one.</summary>
    public static double StripWidth(TriangleMesh mesh, RayCaster caster, int triangle, int corner, List<int> scratch)
    {
        (Vec3 from, Vec3 to) = (mesh.Corner(triangle, corner), mesh.Corner(triangle, corner + 1));
        Vec3 outward = mesh[triangle].Outward(corner);

        // The face itself and its copies lie wholly behind the side, in its own plane.
        bool IsBehind(Vec3 point) =>
            outward.Dot(point - from) < TriangleMesh.WeldMetres
            && Math.Abs(mesh.NormalOf(triangle).Dot(point - from)) < TriangleMesh.SlipMetres;
        bool IsAcross(int other) => !(IsBehind(mesh[other].A) && IsBehind(mesh[other].B) && IsBehind(mesh[other].C));

        double widest = 0;
        foreach (double share in (ReadOnlySpan<double>)[0.25, 0.5, 0.75])
        {
            Vec3 point = from + ((to - from) * share);
            caster.Find(Box.Around(point, TriangleMesh.SlipMetres), scratch);
            double gap = double.PositiveInfinity;
            foreach (int other in scratch)
            {
                if (other < mesh.Count && IsAcross(other))
                {
                    gap = Math.Min(gap, mesh[other].DistanceTo(point));
                }
            }

            widest = gap < TriangleMesh.SlipMetres ? Math.Max(widest, gap) : widest;
        }

        // A wedge is a third wider at its end than at the last point measured.
        return widest > 1e-7 ? 2 * widest : 0;
    }

    /// <summary>Two triangles for each crack, with the triangle that they extend.</summary>
    public static List<(Triangle Strip, int Extends)> Strips(TriangleMesh mesh, RayCaster caster)
    {
        var strips = new List<(Triangle, int)>();
        var scratch = new List<int>();
        for (int side = 0; side < 3 * mesh.Count; side++)
        {
            (int triangle, int corner) = Math.DivRem(side, 3);
            if (mesh.IsOpenSide(triangle, corner, scratch) && StripWidth(mesh, caster, triangle, corner, scratch) is > 0 and var width)
            {
                (Vec3 from, Vec3 to) = (mesh.Corner(triangle, corner), mesh.Corner(triangle, corner + 1));
                (Vec3 along, Vec3 outward) = ((to - from).Unit() * width, mesh[triangle].Outward(corner) * width);
                strips.Add((new Triangle(from - along, from - along + outward, to + along + outward), triangle));
                strips.Add((new Triangle(from - along, to + along + outward, to + along), triangle));
            }
        }

        return strips;
    }
}
