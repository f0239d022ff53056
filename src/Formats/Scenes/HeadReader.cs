using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Documents;
using RenderFarm.Formats.Sofa;

namespace RenderFarm.Formats.Scenes;

/// <summary>Reads a listener's `hrtf`.</summary>
internal static class HeadReader
{
    /// <param name="needed">False if the output has no ears; the keys are then checked, but no set is loaded.</param>
    public static Head? Read(Section? listener, ISceneFiles files, bool needed)
    {
        Section? hrtf = listener?.Optional<Section?>("hrtf", field => field.Section("set", "interpolation", "equalize"), null);
        hrtf?.Optional("interpolation", field => field.Word("vbap"), "vbap");
        string equalize = hrtf?.Optional("equalize", field => field.Word("auto", "diffuse", "none"), "auto") ?? "auto";
        if (!needed)
        {
            return null;
        }

        return hrtf?["set"] is not { } set || set.Is("kemar")
            ? new Head(BuiltInHrtfs.Kemar, Equalize: equalize != "none")
            : set.Attempt<Head?>(field => new Head(Measured(field, files), Equalize: equalize == "diffuse"), null);
    }

    private static HrirSet Measured(Field field, ISceneFiles files) => field.Scalar?.Contains('.') == true
        ? field.File(name => SofaReader.Read(new MemoryStream(files.ReadAllBytes(name)), name))
        : throw field.Reject($"{field.Shown} is not a set; write `kemar`, or the name of a .sofa file.");
}
