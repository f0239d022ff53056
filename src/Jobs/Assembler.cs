using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats;
using RenderFarm.Formats.Audio;

namespace RenderFarm.Jobs;

/// <summary>
/// Joins a job's segments, in order, and streams them into its files. Where a gain depends on the whole scene, the buses wait in a scratch
/// file until the last segment has been measured.
/// </summary>
internal sealed class Assembler : IDisposable
{
    private readonly Scene _scene;
    private readonly JobPlan _plan;
    private readonly BusLayout _layout;
    private readonly FrameRange _stretch;
    private readonly BusJoiner _joiner;
    private readonly BusBlock _block;
    private readonly SourceMeter _sources;
    private readonly IAudioWriter[] _writers;
    private readonly int[] _channels;
    private readonly Stream? _scratch;
    private readonly BusSpool? _spool;

    public Assembler(Scene scene, JobPlan plan, JobDestination destination)
    {
        (_scene, _plan, _layout) = (scene, plan, BusLayout.Of(scene));
        _stretch = destination.Stretch ?? new FrameRange(0, scene.Frames);
        _joiner = new BusJoiner(_layout, plan, scene.Frames);
        _block = new BusBlock(_layout);
        _sources = new SourceMeter(scene, _layout);
        bool waits = MustHearAll(scene) && !(destination.Stretch is null && WriterNormalizes(scene));
        OutputFormat[] formats = [.. _layout.Files.Select(file => scene.AllOutputs[file.Output].Format)
            .Select(format => waits ? format with { NormalizePeak = null, NormalizeLoudness = null } : format)];
        _channels = Array.ConvertAll(formats, format => format.Channels);
        _writers = [.. _layout.Files.Zip(formats, (file, format) => WriterFor(destination.Open(file.Path), format))];
        _scratch = waits ? destination.Scratch() : null;
        _spool = _scratch is null ? null : new BusSpool(_scratch, _layout.Grids[0], scene.Frames);
    }

    /// <summary>The segment that <see cref="Append"/> takes next.</summary>
    public int NextSegment { get; private set; }

    /// <summary>Whether any sample of the result depends on the whole scene.</summary>
    public static bool MustHearAll(Scene scene) => HasLevels(scene) || Normalizer.IsNeeded(scene);

    /// <param name="parts">One for each of <see cref="JobPlan.AssemblyInputsOf"/>.</param>
    public void Append(IReadOnlyList<Stream> parts)
    {
        foreach (BusBlock block in _joiner.Join(NextSegment, parts, _block))
        {
            if (_spool is null)
            {
                Write(block, scales: null);
            }
            else
            {
                _sources.Add(block);
                _spool.Add(block);
            }
        }

        NextSegment++;
    }

    /// <summary>Completes the files, after the last segment.</summary>
    /// <exception cref="InputException">A level cannot be met.</exception>
    public IReadOnlyList<RenderedFile> Finish(CancellationToken cancellation)
    {
        if (NextSegment != _plan.Segments)
        {
            throw new InvalidOperationException($"Only {NextSegment} of {_plan.Segments} segments were appended.");
        }

        SortedDictionary<int, double> gains = _sources.Gains();
        double?[]? scales = _spool is null ? null : WriteSpooled(_spool, gains, cancellation);
        OrderedDictionary<string, double>? named = gains.Count == 0
            ? null
            : new(gains.Select(gain => KeyValuePair.Create(_scene.Sources[gain.Key].Name, gain.Value)));
        return [.. _writers.Select((writer, i) =>
        {
            OutputSummary summary = writer.Finish() with { SourceGains = named };
            return new RenderedFile(
                _layout.Files[i].Path, scales?[i] is { } scale ? summary with { NormalizeGain = Decibels.FromAmplitude(scale) } : summary);
        })];
    }

    public void Dispose() => _scratch?.Dispose();

    private static bool HasLevels(Scene scene) => scene.Sources.Any(source => source.Level is not null);

    /// <summary>A WAV file can be brought to a peak in its own place, which saves the scratch file.</summary>
    private static bool WriterNormalizes(Scene scene) => !HasLevels(scene) && scene.NormalizePeak is null
        && scene.AllOutputs is [{ EachSource: false, Format: { FileFormat: FileFormat.Wav, NormalizeLoudness: null } }];

    private IAudioWriter WriterFor(Stream stream, OutputFormat format) => format.FileFormat == FileFormat.Flac
        ? new FlacWriter(stream, _scene.SampleRate, format)
        : new WavWriter(stream, _scene.SampleRate, format);

    /// <returns>The scale that normalised each file.</returns>
    private double?[] WriteSpooled(BusSpool spool, SortedDictionary<int, double> gains, CancellationToken cancellation)
    {
        float[] amplitudes = [.. _layout.Buses.Select(bus => bus.LevelledSource is { } i ? (float)Decibels.ToAmplitude(gains[i]) : 1)];
        var normalizer = new Normalizer(_scene, _layout);
        foreach (BusBlock block in Normalizer.IsNeeded(_scene) ? spool.Replay(_block, amplitudes, cancellation) : [])
        {
            normalizer.Add(block);
        }

        double?[] scales = [.. _layout.Files.Select(file => normalizer.ScaleOf(file.Output))];
        foreach (BusBlock block in spool.Replay(_block, amplitudes, cancellation).TakeWhile(block => block.FirstFrame < _stretch.End))
        {
            Write(block, scales);
        }

        return scales;
    }

    private void Write(BusBlock block, double?[]? scales)
    {
        for (int file = 0; file < _writers.Length; file++)
        {
            Span<float> samples = _stretch.Within(block.Sum(_layout.BusesOfFile(file), _channels[file]), block.FirstFrame, _channels[file]);
            if (scales?[file] is { } scale)
            {
                foreach (ref float sample in samples)
                {
                    sample = (float)(sample * scale);
                }
            }

            _writers[file].Write(samples);
        }
    }
}
