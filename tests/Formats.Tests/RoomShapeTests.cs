using CsCheck;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Formats.Tests;

public class RoomShapeTests
{
    private const string LPlan = "floorPlan: [[0, 0], [10, 0], [10, 4], [4, 4], [4, 9], [0, 9]], height: 3";

    private static readonly double[][] LCorners = [[0, 0], [10, 0], [10, 4], [4, 4], [4, 9], [0, 9]];

    [Fact]
    public void Volume_and_area_come_from_the_geometry()
    {
        foreach (RoomShape shape in new[] { Read(LPlan).Shape, Read("mesh: m.obj", Obj.Prism(LCorners, 0, 3)).Shape })
        {
            Assert.Equal((180, 234, 8), (Math.Round(shape.Volume, 9), Math.Round(shape.Area, 9), shape.Surfaces.Count));
            Measure.Over(0.5, shape.Clearance(shape.DefaultListenerPosition));
        }
    }

    [Fact]
    public void Obstacles_take_up_room_and_outer_skins_and_back_faces_do_not()
    {
        string room = Obj.Box(0, 0, 8, 6, 0, 3);
        RoomShape shape = Read("mesh: m.obj", Obj.Box(-0.2, -0.2, 8.2, 6.2, -0.2, 3.2) + room + room + Obj.Box(3, 2, 5, 4, 0, 2)).Shape;

        Assert.Equal(144 - 8, shape.Volume, 1e-9);
        Assert.Equal([-0.5, 0.25, -0.1],
            new Vec3[] { new(3.5, 3, 1), new(4, 3, 2.25), new(-0.1, 3, 1) }.Select(p => Math.Round(shape.Clearance(p), 9)));
    }

    [Fact]
    public void A_mesh_may_be_in_other_units_with_z_up_and_have_T_junctions()
    {
        Room room = Read("mesh: {file: m.obj, up: z, scale: 0.001}, materials: {Stage left: 0.9, ceiling: 0.5}", """
            # The floor is in two halves, whose corners lie on the walls' lower edges.
            mtllib m.mtl
            v 0 0 0
            v 6000 0 0
            v 6000 4000 0
            v 0 4000 0
            v 0 0 3000
            v 6000 0 3000
            v 6000 4000 3000
            v 0 4000 3000
            v 2000 0 0
            v 2000 4000 0
            vn 0 0 1
            f 5 6 7 \
              8
            f 1//1 2//1 6//1 5//1
            f 2 3 7 6
            f 3 4 8 7
            f 4 1 5 8
            usemtl Stage left
            f 1 9 10 4
            usemtl Concrete
            f 9 2 3 10
            """);

        Assert.Equal(72, room.Shape.Volume, 1e-9);
        Assert.Equal(
            [("ceiling", 24, 0.5), ("Stage left", 8, 0.9), ("Concrete", 16, 0.02)],
            room.Shape.Surfaces.Zip(room.Absorption, (s, a) => (s.Name, Math.Round(s.Area), a.At(1000))).Where(s => s.Name != "walls"));
    }

    [Fact]
    public void A_millimetre_inside_any_wall_is_inside_and_a_millimetre_outside_is_not()
    {
        Gen<double> turns = Gen.OneOf(Gen.Const(0.0), Property.Between(0, 360));
        Gen.Select(turns, Gen.Int[0, 5], Gen.Int[1, 9], Gen.OneOf(0.001, 1.5, 2.999)).Holds(600, place =>
        {
            (double turn, int wall, int tenths, double height) = place;
            Vec3[] plan = [.. LCorners.Select(c => (Vec3.Toward(turn, 0) * c[0]) + (Vec3.Toward(turn + 90, 0) * c[1]))];
            Polyhedron shape = FloorPlan.Extrude([.. plan.Select(p => (p.X, p.Y))], 3);
            Vec3 along = plan[(wall + 1) % 6] - plan[wall], inward = new Vec3(0, 0, 0.001).Cross(along.Unit());
            Vec3 onWall = plan[wall] + (along * (tenths / 10.0)) + new Vec3(0, 0, height);

            Assert.Equal(0.001, shape.Clearance(onWall + inward), 1e-9);
            Assert.Equal(-0.001, shape.Clearance(onWall - inward), 1e-9);
        });
    }

    [Fact]
    public void A_source_that_cuts_a_corner_is_refused_with_its_name_and_the_time() => Assert.Contains(
        "source `violin` leaves the room at 1 s",
        Assert.Throws<InputException>(() => new MemoryFiles().Read($$"""
            duration: 9
            room: { {{LPlan}} }
            sources: [{name: violin, signal: sine, trajectory: {line: {from: [7, 2.8, 1], to: [3, 5.8, 1], speed: 2} } }]
            """)).Message);

    [Theory]
    [InlineData("floorPlan: [[0, 0], [6, 4], [6, 0], [0, 4]], height: 3", "wall0 and wall2 cross or touch at [3, 2]")]
    [InlineData("floorPlan: [[0, 0], [6, 0], [3, 0], [3, 4]], height: 3", "wall0 and wall1 cross or touch at [3, 0]")]
    [InlineData("floorPlan: [[0, 0], [6, 0], [6, 0], [0, 4]], height: 3", "wall1 has no length")]
    [InlineData("floorPlan: [[0, 0], [6, 0], [0, 4]]", "`height` is missing")]
    [InlineData("floorPlan: [[0, 0], [6000, 0], [0, 4000]], height: 3", "give its corners in metres")]
    [InlineData("mesh: m.obj",
        "the room is 8000 m long, outside 0.1 to 1000 m; if the file is not in metres, write `mesh: {file: ..., scale: 0.001}`")]
    [InlineData("mesh: m.obj, shoebox: [1, 1, 1]", "`shoebox` and `mesh` exclude each other")]
    public void A_wrong_shape_is_refused_with_the_reason(string room, string message) =>
        Assert.Contains(message, Problem(room, Obj.Box(0, 0, 8000, 6000, 0, 3000)));

    [Theory]
    [InlineData("v 0 0 0\nv 1 x 0", "m.obj:2: `x` is not a coordinate")]
    [InlineData("v 0 0 0\n\nf 1 1 2", "m.obj:3: `2` is none of the 1 vertices so far")]
    [InlineData("solid cube", "m.obj: there are no faces")]
    public void A_wrong_OBJ_file_is_refused_with_its_line(string obj, string message) =>
        Assert.Contains(message, Problem("mesh: m.obj", obj));

    [Fact]
    public void An_order_that_cannot_be_searched_is_refused_with_one_that_can()
    {
        string rotunda =
            "height: 5, floorPlan: "
            + $"[{string.Join(", ", Enumerable.Range(0, 60).Select(i => Vec3.Toward(6 * i, 0) * 9).Select(p => $"[{p.X}, {p.Y}]"))}]";
        string order = Problem($"{rotunda}, reflectionOrder: 12", "").Split("set `")[1].Split('`')[0];

        Assert.InRange(Read($"{rotunda}, {order}").ReflectionOrder, 2, 11);
    }

    [Fact]
    public void With_no_order_stated_an_intricate_room_gets_the_one_that_it_can_afford()
    {
        IEnumerable<string> corners = Enumerable.Range(0, 400).Select(i => Vec3.Toward(0.9 * i, 0) * 9).Select(p => $"[{p.X}, {p.Y}]");

        Assert.InRange(Read($"height: 5, floorPlan: [{string.Join(", ", corners)}]").ReflectionOrder, 1, 2);
    }

    private static string Problem(string room, string obj) => Assert.Throws<InputException>(() => Read(room, obj)).Message;

    private static Room Read(string room, string obj = "") => new MemoryFiles().With("m.obj", obj)
        .Read($"room: {{{room}}}\noutput: {{layout: omni}}\nsources: [{{signal: impulse, position: [1, 1, 1]}}]").Room!;
}
