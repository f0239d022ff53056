namespace RenderFarm.Formats;

/// <summary>The limits that the readers of single files share with the scene's, where they are public.</summary>
internal static class InputLimits
{
    public const int SceneBytes = 16 << 20;
    public const int FileBytes = 512 << 20;
    public const int Seconds = 86_400;
    public const int Metres = 100_000;
    public const int LowestSampleRate = 8_000;
    public const int LowestRecordingRate = 100;
    public const int HighestRecordingRate = 1_536_000;
}
