using System.Numerics;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Tests.Rendering;

public class PathTableTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 7)]
    [InlineData(4, 129)]
    [InlineData(10, 1561)]
    public void A_shoebox_has_the_octahedral_number_of_paths(int order, int count) =>
        Assert.Equal(count, Paths(Box(order)).Select(path => path.Position).Distinct().Count());

    [Fact]
    public void Mirroring_the_source_in_a_path_s_surfaces_in_turn_gives_its_image()
    {
        static Vec3 Mirror(Vec3 p, string surface) => surface switch
        {
            "floor" => p with { Z = -p.Z },
            "ceiling" => p with { Z = 8 - p.Z },
            "wall0" => p with { Y = -p.Y },
            "wall1" => p with { X = 20 - p.X },
            "wall2" => p with { Y = 16 - p.Y },
            _ => p with { X = -p.X },
        };

        Assert.All(Paths(Box(5)), path => Measure.Under(1e-9, (path.Surfaces.Aggregate(new Vec3(2, 3, 1), Mirror) - path.Position).Length));
    }

    [Fact]
    public void The_table_is_what_is_rendered_up_to_order_ten()
    {
        Scene scene = Box(10);
        float[] heard = Hear.All(scene)[0];

        foreach (double frequency in new[] { 1000, 8000 })
        {
            Complex expected = Paths(scene)
                .Select(path => Complex.FromPolarCoordinates(path.Gain(frequency), -Math.Tau * frequency * path.Delay))
                .Aggregate(Complex.Add);
            Measure.Under(0.02, ((Measure.Response(heard, frequency) / expected) - 1).Magnitude);
        }
    }

    [Fact]
    public void Directions_are_the_turned_head_s()
    {
        HeardPath direct = Assert.Single(Paths(new MemoryFiles().Read("""
            listener: {position: [3, 2, 1.5], orientation: {yaw: 90}}
            sources: [{signal: impulse, position: [1, 2, 1.5]}]
            """)));

        Assert.Equal(90, direct.Direction.Azimuth, 1e-9);
        Assert.Equal(2 / Hear.C, direct.Delay, 1e-12);
    }

    private static IReadOnlyList<HeardPath> Paths(Scene scene) => new PathTable(scene).At(scene.Sources[0], 0);

    private static Scene Box(int order) => new MemoryFiles().Read($$"""
        output: {layout: omni}
        room: {shoebox: [10, 8, 4], reflectionOrder: {{order}}, materials: {floor: 0.5, wall1: 0.05}, reverb: {type: none} }
        listener: {position: [7.3, 5.1, 1.7]}
        sources: [{signal: impulse, position: [2, 3, 1]}]
        """);
}
