using RenderFarm.Acoustics.Arrays;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Radiation;
using RenderFarm.Formats.Documents;
using RenderFarm.Formats.Responses;

namespace RenderFarm.Formats.Scenes;

/// <summary>Reads an output's `microphones`, `sphere` and `speakers`.</summary>
internal static class ArrayReader
{
    /// <summary>Published coordinates of capsules are rounded, so they may be this share of the radius off their sphere.</summary>
    private const double OffSphere = 0.05;

    private static readonly string[] Patterns =
        [.. Directivity.BuiltIn.Where(pattern => pattern.Value is FirstOrderPattern).Select(pattern => pattern.Key)];

    public static MicrophoneArray Microphones(Field field, Field? sphere, ISceneFiles files)
    {
        MicrophoneArray array = field.Element switch
        {
            ListElement => new OpenArray(Array.ConvertAll(field.Items(""), Microphone)),
            MapElement => Regular(field),
            _ when field.Scalar?.Contains('.') == true =>
                field.File(name => HrirSetLoader.ReadArray(files.ReadAllBytes(name), name).Tell(name, field.Warn)),
            _ => field.Word("ortf", "tetrahedral") == "ortf" ? MicrophoneArray.Ortf : MicrophoneArray.Tetrahedral,
        };
        return array.Defect is { } defect ? throw field.Reject(defect)
            : sphere is null ? array
            : OnSphere(array, sphere);
    }

    public static SpeakerLayout Speakers(Field field)
    {
        if (field.Element is not ListElement)
        {
            return SpeakerLayout.BuiltIn[field.Word([.. SpeakerLayout.BuiltIn.Keys])];
        }

        static Vec3? Direction(Field item) => item.Items("[azimuth, elevation]") is [var azimuth, var elevation]
            ? Vec3.Toward(azimuth.Angle(), elevation.Elevation())
            : throw item.Reject($"{item.Shown} is not a direction; write it as [azimuth, elevation], in degrees.");
        var layout = new SpeakerLayout(Array.ConvertAll(field.Items(""), Direction));
        return layout.Defect is { } defect ? throw field.Reject(defect) : layout;
    }

    private static Microphone Microphone(Field item)
    {
        Section microphone = item.Section("position", "directivity", "orientation");
        Field place = microphone.Required("position", "[0, 0.08, 0]");
        Vec3 position = place.PointOrPolar(Vec3.Zero, Orientation.Ahead);
        return position.Length > SceneLimits.MicrophoneMetres
            ? throw place.Reject(
                $"a microphone is at most {SceneLimits.MicrophoneMetres} m from the listener; give its position in metres.")
            : new Microphone(position)
            {
                Directivity = microphone.Optional("directivity", name => Directivity.BuiltIn[name.Word(Patterns)], Directivity.Omni),
                Orientation = microphone.Optional("orientation", Quantities.Angles, Orientation.Ahead),
            };
    }

    private static OpenArray Regular(Field field)
    {
        Section kinds = field.Section("circle", "line");
        (string kind, Field value) = kinds.OneOf("circle", "line") ?? throw kinds.Missing("the map is empty; give a `circle` or a `line`.");
        string sizeKey = kind == "circle" ? "radius" : "spacing";
        Section shape = value.Section("count", sizeKey);
        int count = (int)shape.Required("count", "6").Whole(1, MicrophoneArray.MaxCount);
        double maxSize = (double)SceneLimits.MicrophoneMetres / (kind == "circle" ? 1 : Math.Max(count / 2, 1));
        double size = shape.Required(sizeKey, "0.1").Number(0, maxSize, "metres");
        return kind == "circle" ? MicrophoneArray.Circle(count, size) : MicrophoneArray.Line(count, size);
    }

    private static SphereArray OnSphere(MicrophoneArray array, Field sphere)
    {
        double radius = sphere.Number(0.001, SphereArray.MaxRadius, "metres");
        if (array is not OpenArray open)
        {
            return array is SphereArray capsules
                ? new SphereArray(radius, capsules.Directions)
                : throw sphere.Reject("measured responses hold the array's body already; remove this.");
        }

        foreach ((int i, Microphone microphone) in open.Microphones.Index())
        {
            if (Math.Abs(microphone.Position.Length - radius) > OffSphere * radius)
            {
                throw sphere.Reject(
                    $"microphone {i + 1} is {microphone.Position.Length:0.####} m from the centre, so not on this sphere; move it there.");
            }

            if (microphone.Directivity != Directivity.Omni)
            {
                throw sphere.Reject(
                    $"microphone {i + 1} has a `directivity`, and capsules in a sphere take the pressure alone; remove it.");
            }
        }

        return new SphereArray(radius, [.. open.Microphones.Select(microphone => microphone.Position)]);
    }
}
