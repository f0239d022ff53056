using System.Security.Cryptography;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Scenes;
using RenderFarm.Formats.Sofa;

namespace RenderFarm.Formats.Heads;

/// <summary>Where sets come from: built in, computed, a SOFA file, or a folder or ZIP archive of WAV files.</summary>
public static class HrirSets
{
    /// <summary>A dry response has under a thousandth of its energy this late.</summary>
    private const double MostLateShare = 0.05;

    private const int MostKept = 4;

    private static readonly Lazy<HrirSet> KemarSet = new(() =>
    {
        using Stream file = typeof(HrirSets).Assembly.GetManifestResourceStream("kemar.sofa")!;
        HrirSet set = SofaReader.Read(file, "kemar");
        return new HrirSet(set.SampleRate, set.Pairs, set.Radius)
        {
            Credits = new Dictionary<string, string>(set.Credits)
            {
                ["Organization"] = "MIT Media Lab Machine Listening Group",
                ["References"] = "Measured by Bill Gardner and Keith Martin, 1994",
                ["License"] = "Copyright 1994 MIT Media Laboratory. Free to use, provided that the authors are cited.",
            },
        };
    });

    /// <summary>The sets used last, so that a thousand scenes with one head read and prepare it once.</summary>
    private static readonly OrderedDictionary<string, HrirSet> Recent = [];

    /// <summary>
    /// The KEMAR dummy head with its normal pinna, measured by Bill Gardner and Keith Martin. Copyright 1994 MIT Media
    /// Laboratory; free to use, provided that they are cited.
    /// </summary>
    public static HrirSet Kemar => KemarSet.Value;

    /// <summary>A set by the name that a scene's `set` would give it; `structural` is the model with its usual values.</summary>
    /// <exception cref="InputException">There is no such set.</exception>
    public static HrirSet Open(string name, ISceneFiles files) => name.ToLowerInvariant() switch
    {
        "kemar" => Kemar,
        "structural" => Structural(new StructuralModel(Head.UsualRadius, StructuralModel.UsualPinna, new Air().SpeedOfSound), 48000),
        _ => Read(files.ReadAllBytes(name), name),
    };

    /// <summary>Writes SOFA if the name ends in .sofa, and otherwise a new folder of WAV files.</summary>
    public static void Write(HrirSet set, string path)
    {
        if (Path.GetExtension(path).Equals(".sofa", StringComparison.OrdinalIgnoreCase))
        {
            SofaWriter.Write(set.WithDelaysInTaps(), path);
        }
        else
        {
            WavFolder.Write(set.WithDelaysInTaps(), path);
        }
    }

    internal static HrirSet Structural(StructuralModel model, int sampleRate) =>
        Remember($"{sampleRate} {model.HeadRadius} {model.SpeedOfSound} {string.Join(' ', model.Pinna)}", () => model.ToSet(sampleRate));

    /// <summary>Refuses what would render, but not as a head.</summary>
    internal static HrirSet RequireUsable(HrirSet set, string name)
    {
        string? problem =
            set.Pairs.All(pair => pair.Left.Taps.All(tap => tap == 0)) || set.Pairs.All(pair => pair.Right.Taps.All(tap => tap == 0))
                ? "its responses are all zeros, for one ear or both; export the set again."
            : set.Pairs.Count > HrirSet.MostDirections || set.DistinctDirections < HrirSet.FewestDirections
                ? $"a set has from {HrirSet.FewestDirections} to {HrirSet.MostDirections} different directions, "
                    + "and this has not; is it a room response?"
            : set.LateShare() is > MostLateShare and var late
                ? $"{100 * late:0}% of its energy comes over 15 ms after the direct sound, "
                    + "so these are room responses; use an anechoic set."
            : null;
        return problem is null ? set : throw new InputException($"{name}: {problem}");
    }

    private static HrirSet Read(byte[] content, string name) => Remember(Convert.ToHexString(SHA256.HashData(content)), () =>
        RequireUsable(
            content is [(byte)'P', (byte)'K', ..] ? WavFolder.Read(content, name) : SofaReader.Read(new MemoryStream(content), name),
            name));

    private static HrirSet Remember(string key, Func<HrirSet> make)
    {
        lock (Recent)
        {
            Recent[key] = Recent.Remove(key, out HrirSet? set) ? set : set = make();
            if (Recent.Count > MostKept)
            {
                Recent.RemoveAt(0);
            }

            return set;
        }
    }
}
