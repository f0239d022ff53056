using CsCheck;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Signals;

namespace RenderFarm.Acoustics.Tests.Geometry;

/// <summary>Untidy drawings of a room of 6 x 4 x 3 m, against the shoebox that they stand for.</summary>
public class DrawnRoomTests
{
    private static readonly Vec3 Size = new(6, 4, 3);
    private static readonly Face[] Tidy = Model.Box(Vec3.Zero, Size);
    private static readonly Vec3 Talker = new(1.5, 1.2, 1.4);
    private static readonly Vec3 Ear = new(4, 2.3, 1.7);

    private static readonly Dictionary<string, Face[]> Twins = new()
    {
        ["triangles of mixed winding"] = [.. Tidy.Tessellated(5).Select((face, i) => i % 3 == 0 ? face.Reversed() : face)],
        ["every face a millimetre or two off"] =
            [.. Tidy.SelectMany((face, i) => new[] { face }.Moved(p => p + (Vec3.Toward(77 * i, 31 * i) * 0.002)))],
        ["a corner 4 mm off"] = Tidy.Tessellated(1).Moved(p => p == Size ? p + new Vec3(0.002, 0.002, 0.003) : p),
        ["both sides given"] = [.. Tidy, .. Tidy.Tessellated(1).Select(face => face.Reversed())],
        ["an outer skin"] = [.. Model.Box(new(-0.2, -0.2, -0.2), Size + new Vec3(0.2, 0.2, 0.2)), .. Tidy],
        ["a room behind a partition"] = [.. Model.Box(Vec3.Zero, new(11, 4, 3)), Model.Panel(new(6, 0, 0), Size)],
        ["a larger room apart"] = [.. Model.Box(new(6.2, 0, 0), new(20, 9, 5)), .. Tidy],
        ["walls that run past each other"] = [.. Tidy.Select(face => new[] { face }.Moved(p => Spread(face, p))[0])],
        ["overlapping slabs"] = [.. Tidy.SelectMany(face => Model.Box(Slab(face).Low, Slab(face).High))],
    };

    public static TheoryData<string> TwinNames => [.. Twins.Keys];

    [Theory]
    [MemberData(nameof(TwinNames))]
    public void An_untidy_room_has_its_tidy_twin_s_size_and_paths_however_it_is_turned(string name) =>
        Gen.Select(Property.Between(0, 360), Property.Between(-500, 500)).Holds(3, pose =>
        {
            Vec3 Place(Vec3 p) =>
                (Vec3.Toward(pose.Item1, 0) * p.X) + (Vec3.Toward(pose.Item1 + 90, 0) * p.Y) + new Vec3(pose.Item2, 0, p.Z);
            var shape = new Polyhedron(Twins[name].Moved(Place), [Place(Ear)]);
            IReadOnlyList<HeardPath> found = Paths(shape, Place(Talker), Place(Ear), order: 2);

            Assert.Equal(72, shape.Volume, 0.5);
            Assert.Equal(108, shape.Area, 0.5);
            Assert.Equal(0, shape.OpenArea);
            Assert.Equal(25, found.Count);
            Assert.All(Paths(new Shoebox(Size), Talker, Ear, order: 2), twin =>
                Assert.Contains(found, path => (path.Position - Place(twin.Position)).Length < 0.03));
        });

    [Fact]
    public void Solids_that_overlap_or_stick_out_take_exactly_the_room_that_they_fill()
    {
        // On a grid of half metres the truth is a count of cubes, and of the faces between a free cube and a filled one.
        Gen<(Vec3 Low, Vec3 High)> solids = Gen.Select(Gen.Int[-1, 5], Gen.Int[-1, 6], Gen.Int[1, 3].Array[2], Gen.Int[1, 7])
            .Select((x, y, sides, top) => (new Vec3(x, y, -1) / 2, new Vec3(x + sides[0], y + sides[1], top) / 2));
        solids.Array[1, 4].Holds(30, boxes =>
        {
            var ear = new Vec3(5.2, 2.1, 1.6);
            var shape = new Polyhedron([.. Tidy, .. boxes.SelectMany(box => Model.Box(box.Low, box.High))], [ear]);
            bool IsFree(Vec3 p) => new Box(Vec3.Zero, Size).Contains(p) && !boxes.Any(box => new Box(box.Low, box.High).Contains(p));
            Vec3[] steps = [new(0.5, 0, 0), new(-0.5, 0, 0), new(0, 0.5, 0), new(0, -0.5, 0), new(0, 0, 0.5), new(0, 0, -0.5)];
            List<Vec3> air = [new(5.25, 2.25, 1.75)];
            for (int i = 0; i < air.Count; i++)
            {
                air.AddRange([.. steps.Select(step => air[i] + step).Where(IsFree).Except(air)]);
            }

            Assert.Equal(air.Count / 8.0, shape.Volume, 1e-6);
            Assert.Equal(air.Sum(cube => steps.Count(step => !IsFree(cube + step))) / 4.0, shape.Area, 1e-6);
        });
    }

    [Fact]
    public void A_pillar_without_caps_hides_what_is_behind_it_and_covers_floor_and_ceiling()
    {
        var shape = new Polyhedron([.. Tidy, .. Model.Box(new(2.5, 1.5, 0), new(3, 2, 3))[2..]], [Ear]);

        Assert.Equal((72 - 0.75, 108 - 0.5 + 6), (Math.Round(shape.Volume, 6), Math.Round(shape.Area, 6)));
        Assert.NotEqual(0, Assert.Single(Paths(shape, Talker, Ear, order: 0)).Bends);
    }

    [Fact]
    public void A_panel_reflects_on_both_sides_and_sound_bends_round_its_rim()
    {
        var shape = new Polyhedron([.. Tidy, Model.Panel(new(3, 1, 0), new(3, 3.5, 2.9), "screen")], [Ear]);
        Vec3 ImageIn(Vec3 source, Vec3 listener) =>
            Assert.Single(Paths(shape, source, listener, 1), p => p.Surfaces is ["screen"]).Position;

        Assert.Equal(108 + (2 * 2.5 * 2.9), shape.Area, 1e-6);
        Assert.Equal(new Vec3(4.5, 2, 1), ImageIn(new(1.5, 2, 1), new(2, 2.5, 1)));
        Assert.Equal(new Vec3(1, 2, 1), ImageIn(new(5, 2, 1), new(4, 2.5, 1)));
        Assert.Equal(2 * double.Hypot(1, 0.5), Assert.Single(Paths(shape, new(2, 1.5, 1), new(4, 1.5, 1), 0)).Distance, 0.003);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(0, true)]
    [InlineData(0.003, false)]
    [InlineData(-0.003, true)]
    public void A_face_drawn_on_a_wall_wins_there_and_the_wall_beside_it(double offset, bool reversed)
    {
        Face patch = Model.Panel(new(2, offset, 1), new(4, offset, 2), "absorber");
        var shape = new Polyhedron([reversed ? patch.Reversed() : patch, .. Tidy.Tessellated(7)], [Ear]);
        string Met(double x) => Assert.Single(Paths(shape, new(x, 1, 1.5), new(x, 2, 1.5), 1), p => p.Position.Y < 0).Surfaces[0];

        Assert.Equal(("absorber", "walls"), (Met(3), Met(1)));
        Assert.Equal("absorber", shape.Surfaces[shape.Cast(new(3.3, 1, 1.2), new(0, -1, 0)).Surface].Name);
        Assert.Equal(2, shape.Surfaces.Single(surface => surface.Name == "absorber").Area, 0.02);
        Assert.Equal(108, shape.Area, 0.05);
    }

    [Fact]
    public void Of_a_two_sided_face_the_side_that_looks_into_the_room_counts()
    {
        // The outside is painted in smaller patches, which would win if they were drawn on the inside.
        Face[] outside = [.. Tidy.Tessellated(1).Select((face, i) => face with { Name = $"outside{i}" })];
        var shape = new Polyhedron([.. outside, .. Tidy.Select(face => face.Reversed() with { Name = "inside" })], [Ear]);

        Assert.Equal(Enumerable.Repeat("inside", 6), shape.Surfaces.Select(surface => surface.Name));
    }

    [Fact]
    public void A_warped_wall_round_a_doorway_leaves_it_open()
    {
        Face wall = new(
            [new(6, 0, 0), new(6, 1, 0), new(6, 1, 2), new(6, 3, 2), new(6, 3, 0), new(6, 4, 0), new(6.003, 4, 3), new(6, 0, 3)]);
        Face[] alcove = Model.Box(new(6, 1, 0), new(9, 3, 2))[..5];
        var shape = new Polyhedron([.. Tidy[..3], wall, .. Tidy[4..], .. alcove], [Ear]);

        Assert.Equal(72 + 12, shape.Volume, 0.6);
        Assert.Equal(0, Assert.Single(Paths(shape, new(8, 2, 1), Ear, 0)).Bends);
    }

    [Theory]
    [InlineData(0.5, false)]
    [InlineData(1.5, true)]
    public void A_window_is_measured_and_found_whether_or_not_there_is_ground_outside(double side, bool hasGround)
    {
        (double left, double right, double top) = (2, 2 + side, 1 + side);
        Face[] wall =
        [
            Model.Panel(Vec3.Zero, new(left, 0, 3)), Model.Panel(new(right, 0, 0), new(6, 0, 3)),
            Model.Panel(new(left, 0, 0), new(right, 0, 1)), Model.Panel(new(left, 0, top), new(right, 0, 3)),
        ];
        Face floor = hasGround ? Model.Panel(new(-50, -50, 0), new(50, 50, 0)) : Tidy[0];
        var shape = new Polyhedron([floor, Tidy[1], .. wall, .. Tidy[3..]], [Ear]);

        Assert.Equal(1, shape.OpenArea / (side * side), 0.2);
        Assert.Equal(72, shape.Volume, 1.0);
        Assert.Equal(108, shape.Area, 0.5);
        Assert.All(shape.Openings(30), point => Assert.True(new Box(new(left, 0, 1), new(right, 0, top)).Grown(0.5).Contains(point)));
        Assert.Equal((Location.Inside, Location.Outside), (shape.Locate(Talker), shape.Locate(new(2.2, -2, 1.3))));
    }

    [Fact]
    public void A_room_with_no_roof_has_its_volume_and_no_echo_from_above()
    {
        var shape = new Polyhedron([Tidy[0], .. Tidy[2..]], [Ear]);

        Assert.Equal(72, shape.Volume, 1.0);
        Assert.Equal(24, shape.OpenArea, 0.7);
        Assert.Equal(6, Paths(shape, Talker, Ear, 1).Count);
    }

    [Fact]
    public void A_street_reflects_from_its_fronts_and_its_ground_and_not_from_inside_its_houses()
    {
        Face[] houses = [.. Model.Box(new(0, -14, 0), new(60, -6, 15), "south"), .. Model.Box(new(0, 6, 0), new(60, 14, 12), "north")];
        var shape = new Polyhedron([Model.Panel(new(0, -14, 0), new(60, 14, 0), "road"), .. houses], [new(30, 1, 1.6)]);

        Assert.Equal(["north", "road", "south"], Paths(shape, new(20, -2, 1), new(30, 1, 1.6), 1).SelectMany(p => p.Surfaces).Order());
        Assert.Equal(60 * 12, shape.Surfaces.Where(surface => surface.Name == "road").Sum(surface => surface.Area), 1e-6);
        Assert.Equal(Location.SealedOff, shape.Locate(new(30, 10, 2)));
    }

    [Fact]
    public void A_listener_on_the_floor_is_in_the_room_and_with_no_listener_the_largest_room_is_taken()
    {
        Face[] rooms = Twins["a larger room apart"];

        Assert.Equal(72, new Polyhedron(rooms, [new(3, 2, 0)]).Volume, 1e-9);
        Assert.Equal(13.8 * 9 * 5, new Polyhedron(rooms).Volume, 1e-9);
    }

    [Fact]
    public void Among_thousands_of_small_faces_only_the_large_planes_have_images_and_the_rest_still_block()
    {
        IEnumerable<Face> crates = Enumerable.Range(0, 400)
            .Select(i => new Vec3(0.5 + (0.25 * (i % 20)), 0.3 + (0.17 * (i / 20)), 0.1 + (0.0007 * i)))
            .SelectMany((at, i) => Model.Box(new(-0.05, -0.05, 0), new(0.05, 0.05, 0.1), "crate")
                .Moved(p => at + (Vec3.Toward(7.3 * i, 0) * p.X) + (Vec3.Toward((7.3 * i) + 90, 0) * p.Y) + new Vec3(0, 0, p.Z)));
        var shape = new Polyhedron([.. Tidy, .. crates], [Ear]);
        var room = new Room(shape, [.. shape.Surfaces.Select(_ => BandCurve.Flat(0.1))]);

        Assert.Equal(3, RenderCost.AffordableOrder(room));
        Assert.Equal(72 - 0.4, shape.Volume, 1.0);
        Assert.Equal(400 * 0.06, shape.Surfaces.Where(surface => surface.Name == "crate").Sum(surface => surface.Area), 0.3);
        Assert.DoesNotContain(Paths(shape, Talker, Ear, 3), path => path.Surfaces.Contains("crate"));
        Assert.InRange(Paths(shape, Talker, Ear, 3).Count, 35, 62);
    }

    private static Vec3 Spread(Face face, Vec3 corner) => corner + ((corner - Box.Around(face.Corners).Centre) * 0.2);

    /// <summary>Behind a face, and wider than it.</summary>
    private static Box Slab(Face face)
    {
        Vec3 outward = Polygon.AreaVector(face.Corners).Unit() * 0.3;
        return Box.Around(face.Corners.Select(corner => Spread(face, corner)).SelectMany(corner => new[] { corner, corner + outward }));
    }

    private static IReadOnlyList<HeardPath> Paths(RoomShape shape, Vec3 source, Vec3 listener, int order)
    {
        var scene = new Scene
        {
            Duration = 1,
            Room = new Room(shape, [.. shape.Surfaces.Select(_ => BandCurve.Flat(0.1))]) { ReflectionOrder = order },
            Listener = new Listener(new Placement(new FixedPosition(listener))),
            Sources = [new Source("talker", TestSignals.Impulse(48000, 1), new Placement(new FixedPosition(source)))],
        };
        return new PathTable(scene).At(scene.Sources[0], 0);
    }
}
