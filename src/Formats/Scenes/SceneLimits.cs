using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Formats.Scenes;

/// <summary>What a scene may ask for. Anything beyond is refused while it is read.</summary>
public static class SceneLimits
{
    public const int SceneBytes = 16 << 20;

    /// <summary>For a file that is read whole: a track or an HRTF set. Recordings are streamed and have no limit.</summary>
    public const int FileBytes = 512 << 20;

    public const int Sources = 10_000;

    /// <summary>A day: the longest duration, and the latest time.</summary>
    public const int Seconds = 86_400;

    /// <summary>The largest coordinate.</summary>
    public const int Metres = 100_000;

    public const int RoomMetres = 1_000;
    public const int ReflectionOrder = 20;
    public const int Rt60Seconds = 60;
    public const int LowestSampleRate = 8_000;
    public const int HighestSampleRate = 192_000;
    public const int LowestRecordingRate = 100;
    public const int HighestRecordingRate = 1_536_000;

    internal static bool Allows(Vec3 position) =>
        Math.Max(Math.Max(Math.Abs(position.X), Math.Abs(position.Y)), Math.Abs(position.Z)) <= Metres;
}
