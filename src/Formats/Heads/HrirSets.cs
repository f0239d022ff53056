using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Responses;
using RenderFarm.Formats.Scenes;
using RenderFarm.Formats.Sofa;

namespace RenderFarm.Formats.Heads;

/// <summary>Where sets come from: built in, computed, a SOFA file, or a folder or ZIP archive of WAV files.</summary>
public static class HrirSets
{
    /// <summary>
    /// The KEMAR dummy head with its normal pinna, measured by Bill Gardner and Keith Martin. Copyright 1994 MIT Media
    /// Laboratory; free to use, provided that they are cited.
    /// </summary>
    public static HrirSet Kemar => KemarSet.Value;

    /// <summary>A set by the name that a scene's `set` would give it; `structural` is the model with its usual values.</summary>
    /// <exception cref="InputException">There is no such set.</exception>
    public static HrirSet Open(string name, ISceneFiles files) => Open(name, files, _ => { });

    /// <inheritdoc cref="Open(string, ISceneFiles)"/>
    /// <param name="warn">Is told what was left out or is doubtful, such as a set whose left and right seem to be mirrored.</param>
    public static HrirSet Open(string name, ISceneFiles files, Action<string> warn) => name.ToLowerInvariant() switch
    {
        "kemar" => Kemar,
        "structural" => HrirSetLoader.Structural(
            new StructuralModel(Head.UsualRadius, StructuralModel.UsualPinna, new Air().SpeedOfSound), 48000),
        _ => HrirSetLoader.Read(files.ReadAllBytes(name), name).Tell(name, warn),
    };

    /// <summary>Finds out, before a set is worked out, whether <see cref="Write"/> has what it needs for a path.</summary>
    /// <exception cref="IOException">It is a SOFA file, and the netCDF library is not installed.</exception>
    public static void RequireWriter(string path)
    {
        if (IsSofa(path))
        {
            NetCdfFile.RequireAvailable();
        }
    }

    /// <summary>Writes SOFA if the name ends in .sofa, and otherwise a new folder of WAV files.</summary>
    public static void Write(HrirSet set, string path)
    {
        if (IsSofa(path))
        {
            SofaWriter.Write(set.WithDelaysInTaps(), path);
        }
        else
        {
            WavFolder.Write(set.WithDelaysInTaps(), path);
        }
    }

    private static bool IsSofa(string path) => Path.GetExtension(path).Equals(".sofa", StringComparison.OrdinalIgnoreCase);
}
