using RenderFarm.Acoustics.Arrays;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;

namespace RenderFarm.Acoustics.Scenes;

/// <summary>The part of <see cref="SceneRules"/> that says how a source or the listener may move.</summary>
internal static class MotionRules
{
    /// <summary>What is wrong with a placement, or null.</summary>
    /// <param name="who">Its owner, as a message names it.</param>
    /// <param name="isSource">A source may be anywhere in a model, though it may not be heard from there.</param>
    public static string? Check(Scene scene, string who, Placement placement, bool isSource) =>
        placement.Trajectory.Defect
        ?? placement.Facing?.Defect
        ?? CheckSpeed(who, placement.Trajectory, scene.Air.SpeedOfSound)
        ?? (isSource && scene.Room?.Shape is Polyhedron { IsDrawn: true } ? null : CheckBounds(scene, who, placement.Trajectory));

    /// <summary>At the speed of sound and over it, the delay has no single solution.</summary>
    public static string? CheckSpeed(string who, Trajectory trajectory, double speedOfSound) => trajectory switch
    {
        _ when trajectory.TopSpeed < speedOfSound => null,
        KeyframeTrajectory keyframes =>
            $"{who} reaches {keyframes.TopSpeed:0.#} m/s at {keyframes.FastestAt:0.###} s, "
            + $"and the speed of sound is {speedOfSound:0.#} m/s; "
            + "allow more time there, and check that positions are in metres and times in seconds.",
        _ => $"{who} would move at {trajectory.TopSpeed} m/s; the speed must stay under that of sound, {speedOfSound:0.#} m/s.",
    };

    /// <summary>Microphones must stay in the air too, however the listener turns.</summary>
    public static string? CheckMicrophones(Scene scene, OpenArray array, Placement listener)
    {
        const double StepSeconds = 0.02;
        const double OnTheBoundary = -1e-9;
        Func<Vec3, double>? clearance = scene.Room?.Shape is { } shape ? shape.AudibleClearance
            : scene.Outdoor?.Ground is not null ? point => point.Z
            : null;
        double radius = array.Radius;
        double duration = double.IsFinite(scene.Duration) ? scene.Duration : 0;
        double end = listener.Facing?.IsFixed == false ? duration : Math.Min(Math.Max(listener.Trajectory.SeenAllBy, 0), duration);
        for (double time = 0; clearance is not null && time <= end; time += Math.Max(StepSeconds, end / 1e5))
        {
            Vec3 centre = listener.Trajectory.At(time).Position;
            Basis axes = listener.OrientationAt(time).Axes;
            foreach ((int i, Microphone microphone) in clearance(centre) < radius ? array.Microphones.Index() : [])
            {
                Vec3 position = centre + axes.ToWorld(microphone.Position);
                if (clearance(position) < OnTheBoundary)
                {
                    return $"microphone {i + 1} is {(scene.Room is null ? "under the ground" : "outside the room")} at {time:0.##} s, "
                        + $"at {position}; its position counts from the listener, so move one of the two.";
                }
            }
        }

        return null;
    }

    private static string? CheckBounds(Scene scene, string who, Trajectory trajectory)
    {
        double until = scene.Duration >= 0 ? scene.Duration : 0;
        if (scene.Room?.Shape is { } shape && trajectory.LeavesAt(shape.AudibleClearance, until) is { } leaves)
        {
            string what = leaves == 0 ? "is outside the room" : $"leaves the room at {leaves:0.##} s";
            return Describe(leaves, what, $"within the walls, which span {shape.Bounds.Low} to {shape.Bounds.High}");
        }

        if (scene.Outdoor?.Ground is not null && trajectory.LeavesAt(point => point.Z, until) is { } sinks)
        {
            return Describe(sinks, sinks == 0 ? "is under the ground" : $"goes under the ground at {sinks:0.##} s", "at z = 0 or above");
        }

        return null;

        string Describe(double time, string what, string where)
        {
            Vec3 position = trajectory.At(time).Position;
            string hint = trajectory is KeyframeTrajectory && time > 0
                ? " A spline swings wide of its keyframes; `interpolation: linear` does not."
                : "";
            return $"{who} {what}, at {position}; keep it {where}.{hint}";
        }
    }
}
