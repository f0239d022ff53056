using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Scenes;

/// <summary>Everything that decides the rendered samples. Immutable, and free of files.</summary>
public sealed record Scene
{
    public int SampleRate { get; init; } = 48000;

    /// <summary>The output's length in seconds. <see cref="NaturalDuration"/> gives the one that cuts nothing off.</summary>
    public required double Duration { get; init; }

    public Air Air { get; init; } = new();

    /// <summary>Null for the free field.</summary>
    public Room? Room { get; init; }

    public required Listener Listener { get; init; }

    public required IReadOnlyList<Source> Sources { get; init; }

    public OutputFormat Output { get; init; } = new();

    /// <summary>The output's length in samples for each channel.</summary>
    public long Frames => Math.Max((long)Math.Round(Duration * SampleRate), 1);
}
