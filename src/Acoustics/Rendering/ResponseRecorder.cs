using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Reverb;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// Records what a still source's impulse becomes: by the code that renders moving paths, and from the taps that moving sources are
/// convolved with. Samples count on the blocks' clock. One thread's.
/// </summary>
internal sealed class ResponseRecorder<T>(PreparedScene<T> scene, PathRenderer<T> paths)
    where T : unmanaged, ILanes<T>
{
    private readonly BlockGrid _grid = scene.Grid;
    private readonly RecentSamples _recent = new();
    private readonly float[] _block = new float[scene.Grid.PathsLength];
    private ScatteredResponse<T>? _scattered;
    private FineStructure? _noise;
    private DiffuseMixer<T>? _mixer;

    /// <summary>Where a source's response lies, and what its paths cost.</summary>
    public ResponseLags LagsOf(Emitter<T> source)
    {
        (double shortest, double longest, int routes) = paths.Delays(source);
        long pathsEnd = (long)longest + _grid.History + (2 * FractionalDelay.Reach);
        long end = pathsEnd + (scene.ReflectionDc?.History ?? 0);
        if (MoveScatteredTo(source) is { } scattered)
        {
            end = Math.Max(end, scattered.FirstLag + scattered.Length + _grid.History);
            routes += RenderCost.ScatterPaths;
        }

        long first = (long)shortest - _grid.Lookahead - (2 * FractionalDelay.Reach);
        return new ResponseLags(first, pathsEnd, end, routes, paths.DirectDelays(source));
    }

    /// <summary>Adds an impulse's paths, as far as some blocks reach, into the channels.</summary>
    public void AddPaths(Emitter<T> impulse, int blocks, float[][] outputs)
    {
        RecordPaths(impulse, blocks, blocker: null, outputs, offset: 0);

        // The reflections lose their DC afterwards. Before, the filter's long ring would have to be rendered along every path.
        foreach (DcBlocker blocker in impulse.Part == SoundPart.Direct ? [] : scene.ReflectionDc?.Blockers ?? [])
        {
            int length = Math.Min((blocks * _grid.BlockLength) + _grid.OverlapLength + blocker.History, outputs[0].Length);
            var reflections = new float[_grid.Channels][];
            for (int channel = 0; channel < reflections.Length; channel++)
            {
                reflections[channel] = new float[blocker.History + length];
            }

            RecordPaths(impulse, blocks, blocker, reflections, offset: blocker.History);
            var blocked = new float[length];
            for (int channel = 0; channel < reflections.Length; channel++)
            {
                blocker.Apply(reflections[channel], blocked);
                Samples.Add(outputs[channel], blocked);
            }
        }
    }

    /// <summary>Adds an impulse's scattered response into the channels, and its burst into the send, which comes after them.</summary>
    public void AddScattered(Emitter<T> impulse, int blocks, float[][] outputs)
    {
        if (MoveScatteredTo(impulse) is not { Length: > 0 } scattered)
        {
            return;
        }

        // Of each signal and then the send, with silence round it up to whole blocks.
        int start = (int)(_grid.LeadIn + (long)Math.Floor(impulse.StartSample) + scattered.FirstLag);
        var signals = new float[scene.Tail!.Scatter.Signals + 1][];
        for (int signal = 0; signal < signals.Length; signal++)
        {
            signals[signal] = new float[Math.Max(start + scattered.Length, blocks * _grid.BlockLength)];
            scattered.Write(signal, _noise!, signals[signal].AsSpan(start));
        }

        Samples.Add(outputs[^1], signals[^1].AsSpan(0, blocks * _grid.BlockLength));
        _mixer ??= new DiffuseMixer<T>(scene.Tail.DiffuseMix, _grid);
        for (int block = 0; block < blocks && block * _grid.BlockLength < start + scattered.Length; block++)
        {
            for (int signal = 0; signal < signals.Length - 1; signal++)
            {
                signals[signal].AsSpan(block * _grid.BlockLength, _grid.BlockLength).CopyTo(_mixer.Signal(signal));
            }

            Array.Clear(_block);
            _mixer.MixInto(_block);
            AddBlock(outputs, block * _grid.BlockLength);
        }
    }

    /// <summary>Null if the source has no scattered response.</summary>
    private ScatteredResponse<T>? MoveScatteredTo(Emitter<T> source)
    {
        if (scene.Tail is not { } tail || source.Part == SoundPart.Direct)
        {
            return null;
        }

        _scattered ??= new ScatteredResponse<T>(tail.Scatter);
        _scattered.MoveTo(source.Source, 0, _noise ??= tail.CreateNoise());
        return _scattered;
    }

    private void RecordPaths(Emitter<T> impulse, int blocks, DcBlocker? blocker, float[][] channels, int offset)
    {
        for (int block = 0; block < blocks; block++)
        {
            Array.Clear(_block);
            paths.Begin(block);
            paths.AddUnblocked(impulse, _recent, blocker);
            paths.Finish(_block);
            AddBlock(channels, offset + (block * _grid.BlockLength));
        }
    }

    private void AddBlock(float[][] channels, int first)
    {
        int stride = _grid.BlockLength + _grid.OverlapLength;
        for (int channel = 0; channel < _grid.Channels; channel++)
        {
            Samples.Add(channels[channel].AsSpan(first), _block.AsSpan(channel * stride, stride));
        }
    }
}

/// <summary>Where a still source's response lies, in samples from emission, without the delay network's part.</summary>
/// <param name="PathsEnd">The paths have ended by then, but for the ring of their DC filters.</param>
/// <param name="Paths">What the source would cost if it moved.</param>
/// <param name="Direct">For each channel, the lag of the direct sound.</param>
internal sealed record ResponseLags(long First, long PathsEnd, long End, int Paths, double[] Direct);
