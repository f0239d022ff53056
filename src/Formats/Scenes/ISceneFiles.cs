using RenderFarm.Acoustics.Signals;

namespace RenderFarm.Formats.Scenes;

/// <summary>
/// The only way from a name in a scene to its content. On a user's machine names are paths; on a farm they are keys
/// into what was uploaded, so no server opens a path that a scene names.
/// </summary>
public interface ISceneFiles
{
    /// <summary>The whole of a small file, such as a track or an HRTF set. A folder of WAV files comes as a ZIP archive.</summary>
    /// <exception cref="InputException">The file is missing or cannot be read.</exception>
    byte[] ReadAllBytes(string name);

    /// <summary>One channel of an audio file, at the file's own rate.</summary>
    /// <param name="channel">Counted from 1, or null for the mean of all channels.</param>
    /// <exception cref="InputException">The file is missing, is not audio or lacks the channel.</exception>
    Signal OpenRecording(string name, int? channel);
}
