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
    private readonly BusBlock _block;
    private readonly SourceMeter _sources;
    private readonly IAudioWriter[] _writers;
    private readonly WriteBehind[] _writesBehind;
    private readonly int[] _channels;
    private readonly bool _waitsForGains;
    private readonly Func<Stream> _newScratch;
    private readonly Stream? _scratch;
    private readonly BusSpool? _spool;
    private BusJoiner _joiner;
    private int _firstNewSegment;

    public Assembler(Scene scene, JobPlan plan, JobDestination destination)
    {
        (_scene, _plan, _layout) = (scene, plan, BusLayout.Of(scene));
        _stretch = destination.Stretch ?? new FrameRange(0, scene.Frames);
        _newScratch = destination.Scratch;
        _joiner = new BusJoiner(_layout, plan, firstSegment: 0, scene.Frames, _newScratch);
        _block = new BusBlock(_layout);
        _sources = new SourceMeter(scene, _layout);
        _waitsForGains = MustHearAll(scene) && !(destination is { Stretch: null, OpenSpool: null } && WriterNormalizes(scene));
        OutputFormat[] formats = [.. _layout.Files.Select(file => scene.AllOutputs[file.Output].Format)
            .Select(format => _waitsForGains ? format with { NormalizePeak = null, NormalizeLoudness = null } : format)];
        Stream[] files = [.. _layout.Files.Select(file => destination.Open(file.Path))];
        _channels = Array.ConvertAll(formats, format => format.Channels);
        _writers = [.. files.Zip(formats, WriterFor)];

        // A farm reads its files again to store them, and so does a writer that normalises.
        bool areReadAgain = destination.OpenSpool is not null || (MustHearAll(scene) && !_waitsForGains);
        _writesBehind = areReadAgain ? [] : [.. files.OfType<FileStream>().Select(file => new WriteBehind(file))];

        bool fileIsSpool = !_waitsForGains && _layout.Buses.Count == 1
            && formats is [{ FileFormat: FileFormat.Wav, Encoding: SampleEncoding.Float32 }];
        if (destination.OpenSpool is not null && fileIsSpool)
        {
            // This writes the header, after which the samples start.
            _writers[0].Write([]);
            JoinedSamples = files[0];
            return;
        }

        _scratch = _waitsForGains && destination.OpenSpool is null ? _newScratch() : null;
        JoinedSamples = _scratch ?? destination.OpenSpool?.Invoke();
        _spool = JoinedSamples is null ? null : new BusSpool(JoinedSamples, _layout.Grids[0], scene.Frames);
    }

    /// <summary>
    /// Holds all that has been joined, if the destination has a spool. A lone float WAV file is its own spool, so nothing is kept twice.
    /// </summary>
    public Stream? JoinedSamples { get; }

    /// <summary>The segment that <see cref="Append"/> takes next.</summary>
    public int NextSegment { get; private set; }

    /// <summary>Whether any sample of the result depends on the whole scene.</summary>
    public static bool MustHearAll(Scene scene) => HasLevels(scene) || Normalizer.IsNeeded(scene);

    /// <summary>
    /// Takes over from an earlier assembler, before anything is appended. <see cref="NextSegment"/> is then a little before
    /// <paramref name="nextSegment"/>: joining those segments again brings back the overlaps and the filters' memories.
    /// </summary>
    /// <param name="samples">The other's <see cref="JoinedSamples"/>, at least up to that segment.</param>
    public void Resume(Stream samples, int nextSegment, CancellationToken cancellation)
    {
        samples.Position = JoinedSamples!.Position;
        var earlier = new BusSpool(samples, _layout.Grids[0], _scene.Frames);
        foreach (BusBlock block in earlier.Replay(_block, cancellation).Take(_plan.BlocksOf(nextSegment).First))
        {
            Add(block);
        }

        _firstNewSegment = nextSegment;
        NextSegment = _plan.FirstSegmentToRejoin(nextSegment);
        _joiner = new BusJoiner(_layout, _plan, NextSegment, _scene.Frames, _newScratch);
    }

    /// <param name="parts">One for each of <see cref="JobPlan.AssemblyInputsOf"/>.</param>
    public void Append(IReadOnlyList<Stream> parts)
    {
        foreach (BusBlock block in _joiner.Join(NextSegment, parts, _block))
        {
            if (NextSegment >= _firstNewSegment)
            {
                Add(block);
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
        double?[]? scales = _waitsForGains ? WriteSpooled(_spool!, gains, cancellation) : null;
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

    public void Dispose()
    {
        _joiner.Dispose();
        _scratch?.Dispose();
    }

    private static bool HasLevels(Scene scene) => scene.Sources.Any(source => source.Level is not null);

    /// <summary>A WAV file can be brought to a peak in its own place, which saves the scratch file.</summary>
    private static bool WriterNormalizes(Scene scene) => !HasLevels(scene) && scene.NormalizePeak is null
        && scene.AllOutputs is [{ EachSource: false, Format: { FileFormat: FileFormat.Wav, NormalizeLoudness: null } }];

    private IAudioWriter WriterFor(Stream stream, OutputFormat format) => format.FileFormat == FileFormat.Flac
        ? new FlacWriter(stream, _scene.SampleRate, format)
        : new WavWriter(stream, _scene.SampleRate, format);

    private void Add(BusBlock block)
    {
        _spool?.Add(block);
        if (_waitsForGains)
        {
            _sources.Add(block);
        }
        else
        {
            Write(block, scales: null);
        }
    }

    /// <returns>The scale that normalised each file.</returns>
    private double?[] WriteSpooled(BusSpool spool, SortedDictionary<int, double> gains, CancellationToken cancellation)
    {
        float[] amplitudes = [.. _layout.Buses.Select(bus => bus.LevelledSource is { } i ? (float)Decibels.ToAmplitude(gains[i]) : 1)];
        var normalizer = new Normalizer(_scene, _layout);
        foreach (BusBlock block in Normalizer.IsNeeded(_scene) ? spool.Replay(_block, cancellation) : [])
        {
            normalizer.Add(block.Scale(amplitudes));
        }

        double?[] scales = [.. _layout.Files.Select(file => normalizer.ScaleOf(file.Output))];
        foreach (BusBlock block in spool.Replay(_block, cancellation).TakeWhile(block => block.FirstFrame < _stretch.End))
        {
            Write(block.Scale(amplitudes), scales);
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

        foreach (WriteBehind file in _writesBehind)
        {
            file.Advance();
        }
    }
}
