using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;

namespace RenderFarm.Formats.Tests.Tracks;

public class TrackSceneTests
{
    private const string Source = "duration: 1\nsources: [{signal: noise, position: [4, 1, 1]}]\n";

    private readonly List<string> _warnings = [];

    /// <summary>Each stands at (1, 2, 3) and faces left: as a game engine, an aircraft, a modeller and a camera have it.</summary>
    [Theory]
    [InlineData("axes: [right, up, forward]", "-2,3,1, 0,-0.7071068,0,0.7071068")]
    [InlineData("axes: [forward, right, down], scale: 0.01", "100,-200,-300, 0,0,-0.7071068,0.7071068")]
    [InlineData("up: y", "1,3,-2, 0,0.7071068,0,0.7071068")]
    [InlineData("bodyAxes: [right, down, forward]", "1,2,3, -0.7071068,0,0,0.7071068")]
    public void The_scene_states_a_files_axes_and_unit(string keys, string row)
    {
        Placement listener = Listener($"{{trajectory: {{file: t.csv, {keys}}}}}", $"timestamp,tx,ty,tz,qx,qy,qz,qw\n0,{row}");

        Poses.Near(new Vec3(1, 2, 3), listener.Trajectory.At(0).Position);
        Poses.Same(Orientation.FromAngles(90, 0, 0), listener.OrientationAt(0));
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("position: [1, 2, 3], ", 1, 2, 3)]
    [InlineData("", 0, 0, 1.6)]
    public void Angles_alone_turn_the_listener_where_it_stands(string position, double x, double y, double z)
    {
        Placement listener = Listener($"{{{position}trajectory: {{file: t.csv}}}}", "time,yaw\n0,0\n1,80");

        Poses.Near(new Vec3(x, y, z), listener.Trajectory.At(0.5).Position);
        Poses.Same(Orientation.FromAngles(40, 0, 0), listener.OrientationAt(0.5));
    }

    [Fact]
    public void A_stated_orientation_goes_before_a_files_with_a_warning()
    {
        Placement listener = Listener("{trajectory: {file: t.csv}, orientation: {yaw: 30}}", "t,x,y,z,qw,qx,qy,qz\n0,0,0,1,0,0,0,1");

        Poses.Same(Orientation.FromAngles(30, 0, 0), listener.OrientationAt(0));
        Assert.Contains("the orientation in the trajectory's file is not", Assert.Single(_warnings));
    }

    [Theory]
    [InlineData("position: [1, 1, 1], trajectory: {file: t.csv}", "exclude each other")]
    [InlineData("trajectory: {file: t.csv, axes: [up, down, left]}", "not three different axes")]
    [InlineData("trajectory: {file: t.csv, up: z, bodyAxes: [forward, right, up]}", "is left-handed and the other is not")]
    [InlineData("trajectory: {file: t.csv, rate: 30}", "a `rate` has no meaning")]
    [InlineData("trajectory: {keyframes: [{time: 0, position: [0, 0, 1]}], up: y}", "this describes a `file`")]
    public void Keys_that_do_not_fit_are_refused(string keys, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => Listener($"{{{keys}}}", "t,x,y,z\n0,0,0,1")).Message);

    private Placement Listener(string keys, string track) =>
        new MemoryFiles().With("t.csv", track).Read($"{Source}listener: {keys}", _warnings).Listener.Placement;
}
