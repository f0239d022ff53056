using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats;
using RenderFarm.Jobs;

namespace RenderFarm.Studio.Sound;

/// <summary>One page's way through a mix. It goes on where it left off, and starts afresh when it is asked for anything else.</summary>
internal sealed class Playback : IDisposable
{
    private readonly Lock _gate = new();
    private Run? _run;

    /// <summary>The interleaved samples from a frame to the end of its block.</summary>
    /// <exception cref="InputException">The frame is outside the scene.</exception>
    public float[] Read(Mix mix, long frame, MixGains gains, CancellationToken cancellation)
    {
        (Scene scene, int file) = mix.Rendered.Value;
        if (frame < 0 || frame >= scene.Frames)
        {
            throw new InputException($"The scene ends at {scene.Duration:0.###} s; choose a time within it.");
        }

        // The run is taken out while it is in use, so a request that the page has given up never holds up the next.
        Run? earlier = Exchange(null);
        Run run = earlier is not null && ReferenceEquals(earlier.Mix, mix) && earlier.NextFrame == frame ? earlier : new Run(mix, frame);
        if (run != earlier)
        {
            earlier?.Dispose();
        }

        try
        {
            BusBlock block = run.Next(cancellation);
            float[] samples = [.. new FrameRange(frame, scene.Frames).Within(gains.Apply(scene, file, block), block.FirstFrame, mix.Output.Format.Channels)];
            cancellation.ThrowIfCancellationRequested();
            Exchange(run)?.Dispose();
            return samples;
        }
        catch
        {
            run.Dispose();
            throw;
        }
    }

    public void Dispose() => Exchange(null)?.Dispose();

    private Run? Exchange(Run? run)
    {
        lock (_gate)
        {
            (Run? earlier, _run) = (_run, run);
            return earlier;
        }
    }

    private sealed class Run(Mix mix, long firstFrame) : IDisposable
    {
        private readonly CancellationTokenSource _stop = new();
        private IEnumerator<BusBlock>? _blocks;

        public Mix Mix => mix;

        public long NextFrame { get; private set; } = firstFrame;

        public BusBlock Next(CancellationToken cancellation)
        {
            using CancellationTokenRegistration link = cancellation.Register(_stop.Cancel);
            _blocks ??= BusStream.From(mix.Rendered.Value.Scene, NextFrame, _stop.Token).GetEnumerator();
            _blocks.MoveNext();
            NextFrame = _blocks.Current.FirstFrame + _blocks.Current.Frames;
            return _blocks.Current;
        }

        public void Dispose()
        {
            _stop.Cancel();
            _blocks?.Dispose();
            _stop.Dispose();
        }
    }
}
