namespace RenderFarm.Acoustics.Scenes;

/// <summary>The part of <see cref="SceneRules"/> that says which levels can be met.</summary>
internal sealed class LevelRules(Scene scene)
{
    private readonly Lazy<ILookup<string, Source>> _named = new(() => scene.Sources.ToLookup(source => source.Name));

    /// <summary>What is wrong with a source's level, or null.</summary>
    public string? Check(Source source) => source.Level switch
    {
        null => null,
        _ when source.Gain != 0 => "a level stands in place of a gain; keep one of the two.",
        _ when _named.Value[source.Name].Count() > 1 => $"another source is called `{source.Name}`; rename one.",
        _ when source.Start >= scene.Duration =>
            $"source `{source.Name}` starts after the scene's end, so it has no level; start it sooner.",
        RmsLevel rms => PhysicalRange.Finite("decibels").Check(rms.Decibels),
        LoudnessLevel loudness => PhysicalRange.Loudness.Check(loudness.Lufs),
        SnrLevel snr => PhysicalRange.Finite("decibels").Check(snr.Decibels) ?? CheckAgainst(source, snr.Against),
        _ => null,
    };

    private string? CheckAgainst(Source source, string against)
    {
        if (_named.Value[against].Count() != 1)
        {
            return $"`{against}` is not the name of exactly one source; name the one that the ratio is against.";
        }

        // A chain of ratios that is longer than the list of sources has gone round a loop.
        Source? next = source;
        for (int step = 0; step < scene.Sources.Count && next?.Level is SnrLevel ratio; step++)
        {
            next = _named.Value[ratio.Against].FirstOrDefault();
            if (ReferenceEquals(next, source))
            {
                return $"the level of `{source.Name}` depends on itself; give one source in the chain an `rms`, a `lufs` or a `gain`.";
            }
        }

        return null;
    }
}
