using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Measuring;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats;

namespace RenderFarm.Jobs;

/// <summary>Measures the sources that have a level, as the first output hears them, and finds the gains that meet those levels.</summary>
internal sealed class SourceMeter
{
    /// <summary>A stretch that holds less of a source's energy than this holds only rounding.</summary>
    private const double SilentShare = 1e-10;

    private readonly Scene _scene;
    private readonly BusLayout _layout;
    private readonly OutputFormat _format;

    /// <summary>By the index of the source that has the level.</summary>
    private readonly SortedDictionary<int, (Measurement Own, Measurement? Against)> _measurements = [];

    public SourceMeter(Scene scene, BusLayout layout)
    {
        (_scene, _layout, _format) = (scene, layout, scene.AllOutputs[0].Format);
        foreach ((int i, Source source) in scene.Sources.Index().Where(source => source.Item.Level is not null))
        {
            long FrameAt(double time) => (long)Math.Round(Math.Clamp(time * scene.SampleRate, 0, scene.Frames));
            var playing = new FrameRange(FrameAt(source.Start), FrameAt(source.End));
            LoudnessMeter? loudness = source.Level is LoudnessLevel ? new LoudnessMeter(scene.SampleRate, _format.LoudnessWeights()) : null;
            Measurement? against = source.Level is SnrLevel ratio
                ? new Measurement(scene.Sources.Index().First(other => other.Item.Name == ratio.Against).Index, playing, null)
                : null;
            _measurements[i] = (new Measurement(i, playing, loudness), against);
        }
    }

    public void Add(BusBlock block)
    {
        foreach ((Measurement own, Measurement? against) in _measurements.Values)
        {
            Add(own, block);
            if (against is not null)
            {
                Add(against, block);
            }
        }
    }

    /// <summary>Decibels, by the index of each source that has a level.</summary>
    /// <exception cref="InputException">A source cannot be heard where it is measured.</exception>
    public SortedDictionary<int, double> Gains() => new(_measurements.Keys.ToDictionary(source => source, GainOf));

    private void Add(Measurement measurement, BusBlock block)
    {
        Span<float> samples = block.Sum(_layout.BusesOfSource(measurement.Source), _format.Channels);
        Span<float> inside = measurement.Frames.Within(samples, block.FirstFrame, _format.Channels);
        double energy = Samples.Energy(samples);
        measurement.WholeEnergy += energy;
        measurement.Energy += inside.Length == samples.Length ? energy : Samples.Energy(inside);
        measurement.Loudness?.Add(samples);
    }

    /// <summary>The rules allow no loop of ratios, so this ends.</summary>
    private double GainOf(int index)
    {
        Source source = _scene.Sources[index];
        if (source.Level is null)
        {
            return 0;
        }

        (Measurement own, Measurement? against) = _measurements[index];
        double gain = source.Level switch
        {
            RmsLevel rms => rms.Decibels - Level(own),
            SnrLevel ratio when double.IsFinite(Level(against!)) => Level(against!) + GainOf(against!.Source) + ratio.Decibels - Level(own),
            SnrLevel ratio => throw new InputException(
                $"Source `{ratio.Against}` is silent at the first output while `{source.Name}` plays, so no ratio to it can be met; "
                + "let the two sound together, or use `rms`."),
            _ => own.Loudness!.GainFor(((LoudnessLevel)source.Level).Lufs),
        };
        return double.IsFinite(gain)
            ? gain
            : throw new InputException(
                $"Source `{source.Name}` is silent at the first output while it plays, so no gain gives it its level; "
                + "check that its sound reaches the listener before it ends, or give it a `gain`.");
    }

    /// <summary>The mean square in decibels.</summary>
    private double Level(Measurement measurement) => measurement.Energy > SilentShare * measurement.WholeEnergy
        ? 10 * Math.Log10(measurement.Energy / _format.Channels / (measurement.Frames.End - measurement.Frames.First))
        : double.NegativeInfinity;

    /// <summary>Of one source over one stretch, as rendered: with its gain, but before any that meets a level.</summary>
    private sealed record Measurement(int Source, FrameRange Frames, LoudnessMeter? Loudness)
    {
        public double Energy { get; set; }

        public double WholeEnergy { get; set; }
    }
}
