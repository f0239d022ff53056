using RenderFarm.Acoustics;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Formats.Heads;
using RenderFarm.Reports.Answers;

namespace RenderFarm.Studio.Listening.Plans;

internal enum Equalization
{
    /// <summary>As in a scene: diffuse for the built-in KEMAR, and none for the others.</summary>
    Auto,
    Diffuse,
    None,
}

internal sealed record Named<T>(string Name, T Content);

/// <summary>What both tests take.</summary>
/// <param name="Sound">Mono, at <see cref="Stimuli.SourceSound.SampleRate"/>.</param>
internal sealed record TestInputs(IReadOnlyList<Named<HrirSet>> Sets, Named<float[]> Sound, int Seed, int PracticeTrials)
{
    public Named<Headphones>? Headphones { get; init; }

    public HrirInterpolation Interpolation { get; init; }

    public Equalization Equalization { get; init; }

    public bool Equalizes(HrirSet set) =>
        Equalization == Equalization.Diffuse || (Equalization == Equalization.Auto && set == HrirSets.Kemar);

    /// <summary>By column. Each input is named with a hash of its content, so that a file which has changed is another setting.</summary>
    public Dictionary<string, string> Settings() => new()
    {
        [SettingColumn.Sets.Name] = string.Join(" | ", Sets.Select(set => $"{set.Name} #{ContentHash.Of(set.Content)}")),
        [SettingColumn.Sound.Name] = $"{Sound.Name} #{ContentHash.Of(Sound.Content)}",
        [SettingColumn.Headphones.Name] = Headphones is null ? "none" : $"{Headphones.Name} #{ContentHash.Of(Headphones.Content)}",
        [SettingColumn.Interpolation.Name] = AnswerRow.Word(Interpolation),
        [SettingColumn.Equalize.Name] = AnswerRow.Word(Equalization),
        [SettingColumn.PracticeTrials.Name] = $"{PracticeTrials}",
        [SettingColumn.Seed.Name] = $"{Seed}",
        [SettingColumn.Engine.Name] = $"{Engine.Version}",
    };
}
