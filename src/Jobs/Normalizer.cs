using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Measuring;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Jobs;

/// <summary>
/// Measures the outputs, and finds the scale that normalises each. An output's own level is that of the sum of its files, so that they
/// still sum to the output without `each`. The scene's is that of the highest peak in any file.
/// </summary>
internal sealed class Normalizer
{
    private readonly Scene _scene;
    private readonly Meter[] _meters;

    public Normalizer(Scene scene, BusLayout layout)
    {
        _scene = scene;
        Meter Measuring(int output, IEnumerable<int> files)
        {
            OutputFormat format = scene.AllOutputs[output].Format;
            LoudnessMeter? loudness = format.NormalizeLoudness is null ? null : new(scene.SampleRate, format.LoudnessWeights());
            return new Meter(output, format, [.. files.SelectMany(layout.BusesOfFile).Order()], loudness);
        }

        _meters = scene.NormalizePeak is not null
            ? [.. layout.Files.Select((file, i) => Measuring(file.Output, [i]))]
            : [.. Enumerable.Range(0, layout.Files.Count).GroupBy(file => layout.Files[file].Output)
                .Select(files => Measuring(files.Key, files))
                .Where(meter => IsNormalized(meter.Format))];
    }

    public static bool IsNeeded(Scene scene) =>
        scene.NormalizePeak is not null || scene.AllOutputs.Any(output => IsNormalized(output.Format));

    public void Add(BusBlock block)
    {
        foreach (Meter meter in _meters)
        {
            Span<float> samples = block.Sum(meter.Buses, meter.Format.Channels);
            meter.Peak = Math.Max(meter.Peak, Samples.Peak(samples));
            meter.Loudness?.Add(samples);
        }
    }

    /// <summary>What an output's samples are multiplied by; null if it is not normalised. Silence stays as it is.</summary>
    public double? ScaleOf(int output)
    {
        static double ToPeak(double decibels, float peak) => peak > 0 ? Decibels.ToAmplitude(decibels) / peak : 1;
        return _scene.NormalizePeak is { } highest ? ToPeak(highest, _meters.Max(meter => meter.Peak))
            : Array.Find(_meters, meter => meter.Output == output) switch
            {
                { Format.NormalizePeak: { } wanted } meter => ToPeak(wanted, meter.Peak),
                { Format.NormalizeLoudness: { } wanted, Peak: > 0 } meter => Decibels.ToAmplitude(meter.Loudness!.GainFor(wanted)),
                null => null,
                _ => 1,
            };
    }

    private static bool IsNormalized(OutputFormat format) => (format.NormalizePeak ?? format.NormalizeLoudness) is not null;

    private sealed record Meter(int Output, OutputFormat Format, int[] Buses, LoudnessMeter? Loudness)
    {
        public float Peak { get; set; }
    }
}
