using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;

namespace RenderFarm.Acoustics.Tests.Motion;

public class TrajectoryTests
{
    [Fact]
    public void Velocity_is_the_derivative_of_position_and_never_over_the_top_speed()
    {
        (double, Vec3)[] keys = [(0, new(0, 0, 0)), (1, new(2, 1, 0)), (1.5, new(2, 3, 1)), (4, new(-1, 0, 2))];
        Trajectory[] trajectories =
        [
            new LineTrajectory(new(1, 2, 3), new(-4, 0, 1), 2), new CircleTrajectory(new(1, 1, 1), 2, -3, 40),
            new SpiralTrajectory(new(0, 0, 1), 0, 3, 2, 2.5, 5, 10), new KeyframeTrajectory(keys, KeyframeInterpolation.Spline),
            new KeyframeTrajectory(keys, KeyframeInterpolation.Linear),
        ];
        foreach (Trajectory trajectory in trajectories)
        {
            for (double time = -0.487; time < 7; time += 0.1)
            {
                Vec3 velocity = trajectory.At(time).Velocity;
                Near((trajectory.At(time + 1e-6).Position - trajectory.At(time - 1e-6).Position) / 2e-6, velocity, 1e-4);
                Measure.Under(trajectory.TopSpeed * 1.005, velocity.Length);
            }
        }
    }

    [Fact]
    public void A_line_holds_its_ends()
    {
        var line = new LineTrajectory(new(0, 0, 1), new(30, 40, 1), 10);

        Near(new(0, 0, 1), line.At(-3).Position);
        Near(new(12, 16, 1), line.At(2).Position);
        Near(new(30, 40, 1), line.At(99).Position);
    }

    [Theory]
    [InlineData(1, -2)]
    [InlineData(-1, 2)]
    public void A_circle_turns_left_unless_its_speed_is_negative(double sign, double x) =>
        Near(new(5 + x, 4, 1), new CircleTrajectory(new(5, 4, 1), 2, sign * Math.PI, 90).At(1).Position);

    [Fact]
    public void A_spiral_takes_its_length_over_its_speed()
    {
        var helix = new SpiralTrajectory(new(0, 0, 1), 2, 2, 3, 4, 1.5, 0);
        var flat = new SpiralTrajectory(Vec3.Zero, 0, 3, 0, 2, 1, 0);
        double angle = 2 * Math.Tau, archimedes = 3 / angle / 2 * ((angle * Math.Sqrt(1 + (angle * angle))) + Math.Asinh(angle));

        Assert.Equal(double.Hypot(4 * Math.Tau * 2, 3) / 1.5, helix.SeenAllBy, 1e-9);
        Near(new(0, 2, 1 + (3.0 / 16)), helix.At(helix.SeenAllBy / 16).Position);
        Near(new(2, 0, 4), helix.At(1000).Position);
        Assert.Equal(archimedes, flat.SeenAllBy, 1e-7);
    }

    [Fact]
    public void A_spline_passes_through_its_keyframes_and_keeps_still_in_a_pause()
    {
        (double Time, Vec3 Position)[] keys =
            [(0, new(0, 0, 0)), (0.1, new(1, 0, 0)), (10, new(2, 1, 0)), (12, new(2, 1, 0)), (13, new(0, 5, 0))];
        var spline = new KeyframeTrajectory(keys, KeyframeInterpolation.Spline);

        Assert.All(keys, key => Near(key.Position, spline.At(key.Time).Position));
        Assert.All(keys[1..^1], key => Near(spline.At(key.Time - 1e-9).Velocity, spline.At(key.Time + 1e-9).Velocity, 1e-5));
        Near(new(2, 1, 0), spline.At(11).Position);
        Assert.All(Enumerable.Range(1, 99), tenth => Assert.InRange(spline.At(tenth / 10.0).Position.X, 1, 2.5));
    }

    [Fact]
    public void A_head_turns_by_the_shortest_way()
    {
        var track = new OrientationTrack([(0, Orientation.FromAngles(350, 0, 0)), (1, Orientation.FromAngles(30, 0, 0))]);

        Assert.Equal(0, track.At(0.25).Axes.X.Azimuth, 1e-9);
        Assert.Equal(30, track.At(5).Axes.X.Azimuth, 1e-9);
    }

    [Fact]
    public void Yaw_turns_left_then_pitch_looks_up_then_roll_lowers_the_right_ear()
    {
        Basis head = Orientation.FromAngles(90, 30, 90).Axes;

        Near(new(0, Math.Sqrt(0.75), 0.5), head.X);
        Near(new(0, -0.5, Math.Sqrt(0.75)), head.Y);
    }

    [Fact]
    public void Facing_forward_follows_a_corner_without_a_jump_and_holds_at_rest()
    {
        var walk = new Placement(
            new KeyframeTrajectory([(1, new(0, 0, 0)), (3, new(2, 0, 0)), (5, new(2, 2, 0))], KeyframeInterpolation.Linear), Facing: null);
        double Yaw(double time) => walk.OrientationAt(time).Axes.X.Azimuth;

        Assert.Equal([0, 0, 45, 90, 90], new[] { 0, 2.8, 3, 3.2, 9 }.Select(time => Math.Round(Yaw(time), 6)));
    }

    [Fact]
    public void The_time_of_leaving_a_room_is_found_and_a_path_along_a_wall_stays_inside()
    {
        var room = new Shoebox(new(5, 4, 3));
        var line = new LineTrajectory(new(1, 2, 1), new(9, 2, 1), 2);

        Assert.Equal(2, line.LeavesAt(room.Clearance, 10)!.Value, 0.005);
        Assert.Null(line.LeavesAt(room.Clearance, 1.9));
        Assert.Null(new CircleTrajectory(new(2.5, 2, 0.001), 1.999, 30, 0).LeavesAt(room.Clearance, 86400));
    }

    private static void Near(Vec3 expected, Vec3 actual, double tolerance = 1e-7) =>
        Assert.True((expected - actual).Length < tolerance, $"expected {expected}, found {actual}");
}
