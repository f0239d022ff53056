namespace RenderFarm.Formats.Scenes;

/// <summary>What a scene may ask for. Anything beyond is refused while it is read.</summary>
public static class SceneLimits
{
    public const int SceneBytes = InputLimits.SceneBytes;

    /// <summary>For a file that is read whole: a track or an HRTF set. Recordings are streamed and have no limit.</summary>
    public const int FileBytes = InputLimits.FileBytes;

    public const int Sources = 10_000;

    /// <summary>Of one render: one for each output, or for each of its sources.</summary>
    public const int Files = 1_000;

    /// <summary>Channels that are kept apart until assembly: an output's, once for each source that has a file or a level.</summary>
    public const int SeparateChannels = 4_096;

    /// <summary>From the listener to a microphone.</summary>
    public const int MicrophoneMetres = 100;

    /// <summary>A day: the longest duration, and the latest time.</summary>
    public const int Seconds = InputLimits.Seconds;

    /// <summary>The largest coordinate.</summary>
    public const int Metres = InputLimits.Metres;

    public const int RoomMetres = 1_000;
    public const int ReflectionOrder = 20;
    public const int Rt60Seconds = 60;
    public const int LowestSampleRate = InputLimits.LowestSampleRate;
    public const int HighestSampleRate = 192_000;
    public const int LowestRecordingRate = InputLimits.LowestRecordingRate;
    public const int HighestRecordingRate = InputLimits.HighestRecordingRate;
}
