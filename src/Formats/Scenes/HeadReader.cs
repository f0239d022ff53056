using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Documents;
using RenderFarm.Formats.Responses;

namespace RenderFarm.Formats.Scenes;

/// <summary>Reads a listener's `hrtf` and `headphones`.</summary>
internal static class HeadReader
{
    /// <param name="byDefault">The listener whose keys stand in for those that this one lacks.</param>
    /// <param name="needed">False if the output has no ears; the keys are then checked, but no file is read.</param>
    public static Head? Read(Section? listener, Section? byDefault, ISceneFiles files, int sampleRate, Air air, bool needed)
    {
        Section? Owner(string key) => listener?[key] is null ? byDefault : listener;
        Section? hrtf = Owner("hrtf")?.Optional<Section?>(
            "hrtf",
            field => field.OrShortFor("set").Section("set", "interpolation", "equalize", "headRadius", "nearField", "pinna", "roomEcho"),
            null);
        T Optional<T>(string key, Func<Field, T> read, T usual) => hrtf is null ? usual : hrtf.Optional(key, read, usual);

        HrirInterpolation interpolation = Optional("interpolation", field => field.Choice<HrirInterpolation>(), default);
        string equalize = Optional("equalize", field => field.Word("auto", "diffuse", "none"), "auto");
        double radius = Optional("headRadius", field => field.Number(0.03, 0.15, "metres"), Head.UsualRadius);
        bool nearField = Optional("nearField", field => field.Flag(), true), roomEcho = Optional("roomEcho", field => field.Flag(), false);
        IReadOnlyList<double> pinna = Optional("pinna", Pinna, StructuralModel.UsualPinna);
        Field? name = hrtf?["set"];
        bool isKemar = name?.Is("kemar") ?? true, isStructural = name?.Is("structural") ?? false;
        if (!isStructural && (roomEcho || !pinna.SequenceEqual(StructuralModel.UsualPinna)))
        {
            hrtf![roomEcho ? "roomEcho" : "pinna"]!.Report("this belongs to the structural model; add `set: structural`, or remove it.");
        }

        HrirSet? set = !needed ? null
            : isKemar ? KemarSet.Value
            : isStructural ? HrirSetLoader.Structural(new StructuralModel(radius, pinna, air.SpeedOfSound), sampleRate)
            : name!.Attempt<HrirSet?>(field => field.File(file => Measured(file, files).Tell(file, field.Warn)), null);
        Headphones? headphones = needed
            ? Owner("headphones")?.Optional<Headphones?>(
                "headphones", field => field.File(file => FrequencyResponseReader.Read(files.ReadAllBytes(file), file)), null)
            : null;
        return set is null ? null : new Head(set, Equalize: equalize == "diffuse" || (equalize == "auto" && isKemar))
        {
            Interpolation = interpolation,
            Radius = radius,
            NearField = nearField,
            RoomEcho = roomEcho,
            Headphones = headphones,
        };
    }

    private static Warned<HrirSet> Measured(string name, ISceneFiles files)
    {
        try
        {
            return HrirSetLoader.Read(files.ReadAllBytes(name), name);
        }
        catch (InputException error) when (error.InnerException is FileNotFoundException && !name.Contains('.'))
        {
            throw new InputException($"{error.Message} For a built-in set, {Spelling.Suggest(name, ["kemar", "structural"])}", error);
        }
    }

    private static IReadOnlyList<double> Pinna(Field field) => field.Items("[1, 0.5, 0.5, 0.5, 0.5]") is { Length: 5 } factors
        ? Array.ConvertAll(factors, factor => factor.Number(0, 2, ""))
        : throw field.Reject($"{field.Shown} is not the five factors; write it as [1, 0.5, 0.5, 0.5, 0.5].");
}
