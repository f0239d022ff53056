namespace RenderFarm.Acoustics.Scenes;

/// <summary>How loud a source is to be when it is heard alone and whole at the scene's first output. That sets its gain for all.</summary>
public abstract record SourceLevel
{
    private protected SourceLevel()
    {
    }
}

/// <param name="Decibels">The mean square, averaged over the channels, from the source's start for as long as it plays.</param>
public sealed record RmsLevel(double Decibels) : SourceLevel;

/// <param name="Lufs">The integrated loudness by ITU-R BS.1770.</param>
public sealed record LoudnessLevel(double Lufs) : SourceLevel;

/// <param name="Decibels">The mean square over that of another source, both taken while this one plays.</param>
/// <param name="Against">The other source's name.</param>
public sealed record SnrLevel(double Decibels, string Against) : SourceLevel;
