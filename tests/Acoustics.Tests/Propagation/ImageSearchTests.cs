using CsCheck;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Tests.Propagation;

public class ImageSearchTests
{
    private const string LRoom = "floorPlan: [[0, 0], [10, 0], [10, 4], [4, 4], [4, 9], [0, 9]], height: 3";
    private const string URoom = "floorPlan: [[0, 0], [9, 0], [9, 12], [6, 12], [6, 2], [3, 2], [3, 12], [0, 12]], height: 3";

    [Fact]
    public void In_random_rooms_the_pruned_search_finds_what_trying_every_chain_does()
    {
        // Corners at random radii round a centre make a simple polygon that is seldom convex.
        Gen<(double Offset, double Radius)[]> corners = Gen.Select(Property.Between(0, 0.6), Property.Between(2, 8)).Array[5, 9];
        Gen.Select(corners, Gen.OneOf(1, -1)).Holds(12, room =>
        {
            ((double Offset, double Radius)[] polar, int turn) = room;
            Vec3[] plan =
                [.. polar.Select((corner, i) => Vec3.Toward(turn * 360.0 * (i + corner.Offset) / polar.Length, 0) * corner.Radius)];
            Polyhedron shape = FloorPlan.Extrude([.. plan.Select(p => (p.X, p.Y))], 3);
            foreach (Vec3[] pair in shape.PointsInside().Take(8).Chunk(2))
            {
                string listed = string.Join(", ", plan.Select(p => $"[{p.X}, {p.Y}]"));
                IReadOnlyList<HeardPath> found =
                    Paths($"floorPlan: [{listed}], height: 3, reflectionOrder: 4, diffraction: false", pair[0], pair[1]);
                List<Vec3> expected = BruteForceImages.Find(plan, 3, pair[0], pair[1], 4);

                Assert.Equal(expected.Count, found.Count);
                Assert.All(expected, image => Assert.Contains(found, path => (path.Position - image).Length < 1e-6));
            }
        });
    }

    [Fact]
    public void A_path_through_an_edge_or_a_corner_counts_once()
    {
        // On the room's diagonal, many paths run exactly into its edges and corners.
        Assert.Equal(
            129, Paths("floorPlan: [[0, 0], [8, 0], [8, 8], [0, 8]], height: 8, reflectionOrder: 4", new(2, 2, 2), new(5, 5, 5)).Count);
    }

    [Fact]
    public void The_same_room_as_shoebox_plan_and_mesh_gives_the_same_sound()
    {
        float[] Heard(string shape) => Hear.All(
            $$"""
            duration: 0.8
            room: { {{shape}}, reflectionOrder: 4, materials: {floor: wool-carpet, walls: wood-panel} }
            listener: {position: [5.2, 3.1, 1.6]}
            sources: [{signal: noise, trajectory: {line: {from: [1, 1, 1], to: [2, 4.5, 2], speed: 4} } }]
            """,
            new MemoryFiles().With("box.obj", Obj.Box(0, 0, 7, 5, 0, 3)))[0];
        float[] box = Heard("shoebox: [7, 5, 3]");

        Measure.Under(-100, Measure.ErrorDb(Heard("floorPlan: [[0, 0], [0, 5], [7, 5], [7, 0], [0, 0]], height: 3"), box));
        Measure.Under(-100, Measure.ErrorDb(Heard("mesh: box.obj"), box));
    }

    [Fact]
    public void An_obstacle_hides_reflects_and_is_bent_round()
    {
        var files = new MemoryFiles().With("hall.obj", Obj.Box(0, 0, 10, 8, 0, 4) + Obj.Box(4, 3, 6, 5, 0, 4, "pillar"));
        HeardPath Only(Vec3 source, Vec3 listener, Func<HeardPath, bool> which) =>
            Assert.Single(Paths("mesh: hall.obj, reflectionOrder: 1", source, listener, files), path => which(path));

        HeardPath round = Only(new(2, 4.2, 1), new(8, 4.2, 1), path => path.Surfaces is []);
        Assert.Equal(2, round.Bends);
        Assert.Equal(2 + (2 * double.Hypot(2, 0.8)), round.Distance, 0.005);
        Assert.Equal(180 - double.RadiansToDegrees(Math.Atan(0.4)), round.Direction.Azimuth, 0.1);
        Assert.Equal(new Vec3(7, 4, 1), Only(new(1, 4, 1), new(2, 4.5, 1), path => path.Surfaces is ["pillar"]).Position);
    }

    [Fact]
    public void Opposite_arms_of_a_U_have_no_specular_path_and_are_still_heard()
    {
        (Vec3 source, Vec3 listener) = (new(1.5, 11, 1.5), new(7.5, 11, 1.5));
        float[] Heard(string keys) => Hear.All(SceneIn($"{URoom}, reflectionOrder: 2, {keys}", source, listener))[0];

        Assert.Empty(Paths($"{URoom}, reflectionOrder: 2, diffraction: false", source, listener));
        Assert.Equal(
            3 + (2 * double.Hypot(1.5, 9)), Assert.Single(Paths($"{URoom}, reflectionOrder: 2", source, listener)).Distance, 0.005);
        Assert.Equal(0, Measure.Energy(Heard("diffraction: false, reverb: {type: none}")));
        Measure.Over(1e-7, Measure.Energy(Heard("reverb: {type: none}")));
    }

    [Fact]
    public void Deep_in_a_shadow_the_loss_is_Maekawa_s()
    {
        float[] heard = Hear.All(SceneIn($"{LRoom}, reflectionOrder: 0, reverb: {{type: none}}", new(2, 8, 1.5), new(8, 2, 1.5)))[0];
        double length = 2 * double.Hypot(2, 4), detour = length - double.Hypot(6, 6);

        Assert.Equal(Math.Round(length / Hear.C * 48000), Array.IndexOf(heard, heard.Max()), 1.0);
        Assert.All(new[] { 500, 1000, 4000 }, f =>
            Assert.Equal(-Measure.Db(length * length * (3 + (20 * 2 * detour * f / Hear.C))), Measure.GainDb(heard, f), 0.7));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void Walking_out_of_sight_makes_no_click_and_no_step(int order)
    {
        float[] heard = Hear.Mono(Hear.Bare + $$"""
            duration: 3
            room: { {{LRoom}}, reflectionOrder: {{order}}, reverb: {type: none} }
            listener: {position: [8, 2, 1.5]}
            sources: [{signal: sine, trajectory: {line: {from: [2, 3, 1.4], to: [2, 8, 1.4], speed: 1.5} } }]
            """).Seconds(0.9, 3);
        double[] levels = [.. heard.Chunk(960).Select(frame => Measure.Db(Measure.Energy(frame)))];

        Measure.Under(-80, Measure.SplatterDb(heard, 700, 1300));
        if (order == 0)
        {
            Measure.Under(0.8, levels.Zip(levels[1..], (a, b) => Math.Abs(a - b)).Max());
            Measure.Over(15, levels[0] - levels[^1]);
        }
    }

    [Fact]
    public void Labels_point_where_the_hidden_source_is_heard_from()
    {
        Label label = Labels.Of(SceneIn(LRoom, new(2, 8, 1.5), new(8, 2, 1.5)), 10).First();

        Assert.Equal((true, false), (label.Active, label.Visible));
        Assert.Equal(new Vec3(-4, 2, 0).Azimuth, label.Azimuth, 0.05);
    }

    private static IReadOnlyList<HeardPath> Paths(string room, Vec3 source, Vec3 listener, MemoryFiles? files = null)
    {
        Scene scene = SceneIn(room, source, listener, files);
        return new PathTable(scene).At(scene.Sources[0], 0);
    }

    private static Scene SceneIn(string room, Vec3 source, Vec3 listener, MemoryFiles? files = null) =>
        (files ?? new MemoryFiles()).Read(Hear.Bare + $$"""
            room: { {{room}} }
            listener: {position: [{{listener.X}}, {{listener.Y}}, {{listener.Z}}]}
            sources: [{signal: impulse, position: [{{source.X}}, {{source.Y}}, {{source.Z}}]}]
            """);
}
