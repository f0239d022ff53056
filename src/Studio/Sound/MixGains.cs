using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats;
using RenderFarm.Jobs;

namespace RenderFarm.Studio.Sound;

/// <summary>The gains that depend on the whole scene. The page holds them, and sends an earlier scene's until it has these.</summary>
/// <param name="SourceDecibels">By name, for the sources that have a level. One that is absent has 0 dB.</param>
/// <param name="Scale">What normalises the file; null if nothing does.</param>
internal sealed record MixGains(IReadOnlyDictionary<string, double> SourceDecibels, double? Scale)
{
    /// <summary>Beyond this, a scene that has both levels and a normalised output is rendered twice and not kept.</summary>
    private const long MaxKeptSamples = 32 << 20;

    public static MixGains None { get; } = new(new Dictionary<string, double>(), null);

    /// <summary>Renders the whole scene, and leaves a core for what is playing.</summary>
    /// <exception cref="InputException">A level cannot be met.</exception>
    public static MixGains Measure(Mix mix, CancellationToken cancellation)
    {
        (Scene scene, int file) = mix.Rendered.Value;
        BusLayout layout = BusLayout.Of(scene);
        IEnumerable<BusBlock> blocks = BusStream.Whole(scene, Math.Max(Environment.ProcessorCount - 1, 1), cancellation);
        MixGains gains = None;
        if (scene.Sources.Any(source => source.Level is not null))
        {
            long samples = scene.Frames * layout.Buses.Sum(bus => layout.GridOf(bus).Channels);
            blocks = samples <= MaxKeptSamples ? [.. blocks.Select(block => Copy(block, layout))] : blocks;
            gains = gains with { SourceDecibels = MeetLevels(scene, layout, blocks) };
        }

        var normalizer = new Normalizer(scene, layout);
        float[] amplitudes = gains.BusAmplitudes(scene);
        foreach (BusBlock block in Normalizer.IsNeeded(scene) ? blocks : [])
        {
            normalizer.Add(block.Scale(amplitudes));
        }

        return gains with { Scale = normalizer.ScaleOf(layout.Files[file].Output) };
    }

    /// <summary>One file's interleaved samples, by the arithmetic of the assembler. The block is used up.</summary>
    public Span<float> Apply(Scene scene, int file, BusBlock block)
    {
        BusLayout layout = BusLayout.Of(scene);
        OutputFormat format = scene.AllOutputs[layout.Files[file].Output].Format;
        Span<float> samples = block.Scale(BusAmplitudes(scene)).Sum(layout.BusesOfFile(file), format.Channels);
        bool isNormalized = (scene.NormalizePeak ?? format.NormalizePeak ?? format.NormalizeLoudness) is not null;
        if (isNormalized && Scale is { } scale)
        {
            foreach (ref float sample in samples)
            {
                sample = (float)(sample * scale);
            }
        }

        return samples;
    }

    private static Dictionary<string, double> MeetLevels(Scene scene, BusLayout layout, IEnumerable<BusBlock> blocks)
    {
        var meter = new SourceMeter(scene, layout);
        foreach (BusBlock block in blocks)
        {
            meter.Add(block);
        }

        return meter.Gains().ToDictionary(gain => scene.Sources[gain.Key].Name, gain => gain.Value);
    }

    private static BusBlock Copy(BusBlock block, BusLayout layout)
    {
        var copy = new BusBlock(layout);
        copy.MoveTo(block.FirstFrame, block.Frames);
        for (int bus = 0; bus < block.Buses; bus++)
        {
            block[bus].CopyTo(copy[bus]);
        }

        return copy;
    }

    private float[] BusAmplitudes(Scene scene) => [.. BusLayout.Of(scene).Buses.Select(bus =>
        bus.LevelledSource is { } index ? (float)Decibels.ToAmplitude(SourceDecibels.GetValueOrDefault(scene.Sources[index].Name)) : 1)];
}
