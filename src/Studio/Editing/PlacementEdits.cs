using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Formats;
using RenderFarm.Formats.Documents;
using RenderFarm.Studio.Scenes;
using RenderFarm.Studio.Text;

namespace RenderFarm.Studio.Editing;

/// <summary>Moves and turns a body or one of its handles. Lengths are written to the millimetre, and angles to 0.01 degrees.</summary>
internal static class PlacementEdits
{
    private const int AngleDecimals = 2;

    /// <summary>A body on a trajectory takes the whole trajectory with it.</summary>
    /// <param name="target">The id of a body or of a handle.</param>
    public static Edit Move(LoadedScene loaded, string target, Vec3 metres)
    {
        (Body body, Handle? handle) = Find(loaded, target);
        Refuse(body.WhyNotMovable);
        if (handle is { Kind: HandleKind.Radius })
        {
            return MoveStart(handle, metres);
        }

        if (handle is null && body.Keyframes.Count > 0)
        {
            return new Edit(root => body.KeyframesPath.With(root, ShiftedKeyframes(body.KeyframesPath.Find(root)!, metres)));
        }

        if (body.HasPath)
        {
            IEnumerable<Handle> moved = handle is null ? Handle.AllOf(body) : [handle];
            KeyPath[] points = [.. moved.Select(each => each.PointPath).OfType<KeyPath>()];
            return new Edit(root => points.Aggregate(root, (changed, point) => point.With(changed, Shifted(point.Find(root)!, metres))));
        }

        Vec3 position = body.Placement.Trajectory.At(0).Position + metres;
        return Edit.Set(body.Path["position"], body.Keys["position"] switch
        {
            null => Elements.Point(position),
            MapElement polar => AsSeenBy(loaded.Scene.Listener.Placement, position, polar),
            var point => Shifted(point, metres),
        });
    }

    /// <param name="target">The id of a body or of a keyframe.</param>
    /// <param name="yaw">Degrees; null leaves it, and so does a null <paramref name="pitch"/>.</param>
    public static Edit Turn(LoadedScene loaded, string target, double? yaw, double? pitch)
    {
        (Body body, Handle? handle) = Find(loaded, target);
        Refuse(handle is null ? body.WhyNotTurnable : WhyNotTurnable(body, handle));
        Element? stated = ((MapElement?)handle?.Value ?? body.Keys)["orientation"];
        MapElement angles = stated as MapElement ?? AnglesAt(body, handle);
        angles = yaw is null ? angles : angles.With("yaw", Changed(angles["yaw"], yaw.Value, AngleDecimals));
        angles = pitch is null ? angles : angles.With("pitch", Changed(angles["pitch"], pitch.Value, AngleDecimals));
        return Edit.Set((handle?.Path ?? body.Path)["orientation"], angles) with
        {
            Note = stated is ScalarElement ? $"`{body.Name}` now keeps this orientation, and no longer faces the way of travel." : null,
        };
    }

    public static string? WhyNotTurnable(Body body, Handle handle) =>
        handle.Kind != HandleKind.Keyframe ? $"The {handle.Label} has no orientation."
        : body.Keys["orientation"] is not null ? $"`{body.Name}` has an `orientation` of its own, so its keyframes cannot have one."
        : null;

    /// <summary>Puts a keyframe where the body is at a time. One that stood still gets a trajectory that starts where it stood.</summary>
    public static Edit AddKeyframe(LoadedScene loaded, string target, double seconds)
    {
        Body body = Find(loaded, target).Body;
        Refuse(body.WhyNotMovable);
        double time = Math.Round(seconds, 2);
        MapElement KeyframeAt(double at) =>
            Elements.Map(("time", Elements.Number(at)), ("position", Elements.Point(body.Placement.Trajectory.At(at).Position)));
        if (body.Trajectory is null)
        {
            ListElement keyframes = Elements.List(time == 0 ? [KeyframeAt(0)] : [KeyframeAt(0), KeyframeAt(time)]);
            return new Edit(root => body.KeyframesPath.With(root, keyframes), root => body.Path["position"].With(root, null));
        }

        double[] times = [.. body.Keyframes.Select(keyframe => ((MapElement)keyframe)["time"].AsNumber())];
        Refuse(times is [] ? $"`{body.Name}` follows a line, a circle, a spiral or a file, which has no keyframes." : null);
        Refuse(times.Contains(time) ? $"`{body.Name}` has a keyframe at {time} s already; choose another time first." : null);
        int index = times.Count(other => other < time);
        return new Edit(root =>
        {
            IReadOnlyList<Element> items = ((ListElement)body.KeyframesPath.Find(root)!).Items;
            return body.KeyframesPath.With(root, Elements.List([.. items.Take(index), KeyframeAt(time), .. items.Skip(index)]));
        });
    }

    /// <param name="target">The id of a source or of a keyframe.</param>
    public static Edit Remove(LoadedScene loaded, string target)
    {
        (Body body, Handle? handle) = Find(loaded, target);
        Refuse(handle switch
        {
            null when body.SourceIndex is null => "A listener cannot be removed.",
            null when loaded.Scene.Sources.Count == 1 => "A scene needs a source; add another before this one is removed.",
            { Kind: not HandleKind.Keyframe } => $"The {handle.Label} cannot be removed; change the trajectory in the text.",
            not null when body.Keyframes.Count == 1 => "A trajectory needs a keyframe; add another before this one is removed.",
            _ => null,
        });
        return Edit.Set(handle?.Path ?? body.Path, null);
    }

    private static (Body Body, Handle? Handle) Find(LoadedScene loaded, string target)
    {
        foreach (Body body in Body.AllOf(loaded).Where(body => target.StartsWith(body.Id, StringComparison.Ordinal)))
        {
            Handle? handle = body.Id == target ? null : Handle.AllOf(body).FirstOrDefault(each => each.Id == target);
            if (body.Id == target || handle is not null)
            {
                return (body, handle);
            }
        }

        throw new InputException($"{loaded.Name}: there is no `{target}` in the scene any more; select it again.");
    }

    private static void Refuse(string? reason)
    {
        if (reason is not null)
        {
            throw new InputException(reason);
        }
    }

    /// <summary>A number that stays the same keeps the digits that it was written with.</summary>
    private static Element Changed(Element? stated, double value, int decimals = 3) =>
        stated is not null && Math.Abs(stated.AsNumber() - value) < 1e-9 ? stated : Elements.Number(value, decimals);

    private static ListElement Shifted(Element point, Vec3 metres) => Elements.List(
        [.. ((ListElement)point).Items.Select((coordinate, axis) => Changed(coordinate, coordinate.AsNumber() + metres[axis]))]);

    private static ListElement ShiftedKeyframes(Element keyframes, Vec3 metres) => Elements.List(
        [.. ((ListElement)keyframes).Items.Cast<MapElement>().Select(each => each.With("position", Shifted(each["position"]!, metres)))]);

    /// <summary>An angle that is absent stays so while it is 0.</summary>
    private static MapElement WithAngle(MapElement keys, string key, double degrees) =>
        keys[key] is null && Math.Round(degrees, AngleDecimals) == 0 ? keys : keys.With(key, Changed(keys[key], degrees, AngleDecimals));

    private static MapElement AsSeenBy(Placement viewer, Vec3 position, MapElement polar)
    {
        Vec3 seen = viewer.OrientationAt(0).Axes.ToLocal(position - viewer.Trajectory.At(0).Position);
        MapElement turned = WithAngle(WithAngle(polar, "azimuth", seen.Azimuth), "elevation", seen.Elevation);
        return turned.With("distance", Changed(polar["distance"], seen.Length));
    }

    /// <summary>A keyframe with no orientation starts from the one that the others give it.</summary>
    private static MapElement AnglesAt(Body body, Handle? keyframe)
    {
        if (keyframe is null)
        {
            return Elements.Map();
        }

        Vec3 ahead = body.Placement.OrientationAt(((MapElement)keyframe.Value)["time"].AsNumber()).Axes.X;
        return WithAngle(WithAngle(Elements.Map(), "yaw", ahead.Azimuth), "pitch", ahead.Elevation);
    }

    private static Edit MoveStart(Handle start, Vec3 metres)
    {
        Refuse(metres.Z == 0 ? null : $"The {start.Label} is as high as its centre; move the centre up or down.");
        var shape = (MapElement)start.Value;
        Vec3 outward = start.Position + metres - shape["center"]!.AsPoint();
        MapElement resized = shape.With("radius", Changed(shape["radius"], outward.Length));
        return Edit.Set(start.Path, WithAngle(resized, "startAzimuth", outward.Azimuth));
    }
}
