using CsCheck;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Tests.Geometry;

public class RayCasterTests
{
    private static readonly Gen<Vec3> Points = Property.Between(-5, 5).Array[3].Select(p => new Vec3(p[0], p[1], p[2]));

    [Fact]
    public void The_nearest_hit_and_the_nearest_point_are_those_of_trying_every_triangle()
    {
        Gen<Triangle> triangles = Gen.Select(Points, Points, Points, Property.LogBetween(0.01, 1))
            .Select((a, b, c, size) => new Triangle(a, a + (b * size), a + (c * size)));
        Gen.Select(triangles.Array[1, 400], Points.Array[40], Gen.OneOf(0.0, 90_000.0)).Holds(40, soup =>
        {
            var shift = new Vec3(soup.Item3, -soup.Item3, 0);
            Triangle[] all = Array.ConvertAll(soup.Item1, t => new Triangle(t.A + shift, t.B + shift, t.C + shift));
            var caster = new RayCaster(all, triangle => triangle);
            foreach ((Vec3 from, Vec3 to) in soup.Item2.Chunk(2).Select(ends => (ends[0] + shift, ends[1] + shift)))
            {
                double expected = all.Min(triangle => Distance(triangle, from, (to - from).Unit()));

                Assert.Equal(Math.Min(expected, 1e9), Math.Min(caster.Cast(from, (to - from).Unit()).Distance, 1e9), 1e-6);
                Assert.Equal(expected > (to - from).Length, caster.IsClear(from, to));
                Assert.Equal(all.Min(triangle => triangle.DistanceTo(from)), caster.DistanceTo(from));
            }
        });
    }

    [Fact]
    public void No_ray_slips_through_an_edge_or_a_vertex_or_along_an_axis()
    {
        Triangle[] box = [.. Model.Box(Vec3.Zero, new(6, 4, 3)).Tessellated(12)
            .Select(face => new Triangle(face.Corners[0], face.Corners[1], face.Corners[2]))];
        var caster = new RayCaster(box, _ => 0);
        var origin = new Vec3(3, 2, 1.5);

        Assert.All(
            box.SelectMany(triangle => new[] { triangle.A, (triangle.A + triangle.B) / 2, (triangle.A + triangle.C) / 2 }),
            target => Assert.Equal((target - origin).Length, caster.Cast(origin, (target - origin).Unit()).Distance, 1e-9));
    }

    [Fact]
    public void Thousands_of_triangles_in_one_place_do_not_overflow_the_search()
    {
        var caster = new RayCaster([.. Enumerable.Repeat(new Triangle(new(0, 0, 1), new(1, 0, 1), new(0, 1, 1)), 20_000)], i => i);

        Assert.Equal(1, caster.Cast(new(0.2, 0.2, 0), new(0, 0, 1)).Distance);
    }

    [Fact]
    public void A_polygon_s_triangles_fill_it_and_none_is_turned_over() =>
        Property.Between(0.2, 5).Array[3, 60].Holds(200, radii =>
        {
            Vec3[] star = [.. radii.Select((radius, i) => Vec3.Toward(360.0 * i / radii.Length, 0) * radius)];
            double[] areas = [.. EarClipping.Triangulate(star).Select(t => new Triangle(star[t.A], star[t.B], star[t.C]).AreaVector.Z)];

            Assert.Equal(Polygon.AreaVector(star).Z, areas.Sum(Math.Abs), 1e-9);
        });

    /// <summary>By Cramer's rule, as Möller and Trumbore have it.</summary>
    private static double Distance(Triangle triangle, Vec3 origin, Vec3 direction)
    {
        (Vec3 b, Vec3 c, Vec3 o) = (triangle.B - triangle.A, triangle.C - triangle.A, origin - triangle.A);
        double volume = b.Dot(direction.Cross(c));
        double u = o.Dot(direction.Cross(c)) / volume;
        double v = direction.Dot(o.Cross(b)) / volume;
        double t = c.Dot(o.Cross(b)) / volume;
        return u >= 0 && v >= 0 && u + v <= 1 && t > 0 ? t : double.PositiveInfinity;
    }
}
