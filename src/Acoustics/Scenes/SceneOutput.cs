namespace RenderFarm.Acoustics.Scenes;

/// <summary>One of the things that a scene is rendered to.</summary>
/// <param name="Name">Names its file in the result's folder. A scene's only output may have an empty name, and is then one file.</param>
public sealed record SceneOutput(string Name, OutputFormat Format)
{
    /// <summary>Null for the scene's.</summary>
    public Listener? Listener { get; init; }

    /// <summary>The names of the sources that it holds, or null for all.</summary>
    public IReadOnlyList<string>? Sources { get; init; }

    /// <summary>Whether each source has a file of its own. Those files sum to the output without this.</summary>
    public bool EachSource { get; init; }

    public SoundPart Part { get; init; }
}
