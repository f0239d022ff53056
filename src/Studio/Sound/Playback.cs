using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats;
using RenderFarm.Jobs;

namespace RenderFarm.Studio.Sound;

/// <summary>One page's way through a mix. It goes on where it left off, and starts afresh when it is asked for anything else.</summary>
internal sealed class Playback : IDisposable
{
    private Run? _run;

    /// <summary>The interleaved samples from a frame to the end of its block.</summary>
    /// <param name="isDraft">
    /// Whether to estimate the reverberation and not wait for the room's trace. The first block after a draft fades from it.
    /// </param>
    /// <exception cref="InputException">The frame is outside the scene.</exception>
    public float[] Read(Mix mix, long frame, MixGains gains, bool isDraft, CancellationToken cancellation)
    {
        Scene scene = mix.Rendered.Value.Scene;
        if (frame < 0 || frame >= scene.Frames)
        {
            throw new InputException($"The scene ends at {scene.Duration:0.###} s; choose a time within it.");
        }

        // The run is taken out while it is in use, so a request that the page has given up never holds up the next.
        Run? earlier = Interlocked.Exchange(ref _run, null);
        bool goesOn = earlier is not null && ReferenceEquals(earlier.Mix, mix) && earlier.NextFrame == frame;
        Run run = goesOn && earlier!.IsDraft == isDraft ? earlier : new Run(mix, frame, isDraft);
        using Run? replaced = run == earlier ? null : earlier;
        try
        {
            float[]? faded = goesOn ? replaced?.Next(gains, cancellation) : null;
            replaced?.Stop();
            float[] samples = run.Next(gains, cancellation);
            for (int i = 0; i < faded?.Length; i++)
            {
                samples[i] = float.Lerp(faded[i], samples[i], (float)i / faded.Length);
            }

            cancellation.ThrowIfCancellationRequested();
            Interlocked.Exchange(ref _run, run)?.Dispose();
            return samples;
        }
        catch
        {
            run.Dispose();
            throw;
        }
    }

    public void Dispose() => Interlocked.Exchange(ref _run, null)?.Dispose();

    private sealed class Run(Mix mix, long firstFrame, bool isDraft) : IDisposable
    {
        /// <summary>A draft must come quickly, so its reverberation has only these to build up in.</summary>
        private const int DraftPrerollBlocks = 3;

        private readonly CancellationTokenSource _stop = new();
        private readonly Scene _scene = isDraft ? Untraced(mix.Rendered.Value.Scene) : mix.Rendered.Value.Scene;
        private IEnumerator<BusBlock>? _blocks;

        public Mix Mix => mix;

        public bool IsDraft => isDraft;

        public long NextFrame { get; private set; } = firstFrame;

        public float[] Next(MixGains gains, CancellationToken cancellation)
        {
            using CancellationTokenRegistration link = cancellation.Register(Stop);
            _blocks ??= BusStream.From(_scene, NextFrame, isDraft ? DraftPrerollBlocks : null, _stop.Token).GetEnumerator();
            _blocks.MoveNext();
            BusBlock block = _blocks.Current;
            var wanted = new FrameRange(NextFrame, block.FirstFrame + block.Frames);
            NextFrame = wanted.End;
            return [.. wanted.Within(gains.Apply(_scene, mix.Rendered.Value.File, block), block.FirstFrame, mix.Output.Format.Channels)];
        }

        /// <summary>Ends the work on the blocks ahead.</summary>
        public void Stop() => _stop.Cancel();

        public void Dispose()
        {
            Stop();
            _blocks?.Dispose();
            _stop.Dispose();
        }

        /// <summary>With the decay time by Eyring's formula, which the scene's reader has worked out to plan by.</summary>
        private static Scene Untraced(Scene scene) => scene.Room is { Tail: { IsTraced: true } tail } room
            ? scene with { Room = room with { Tail = tail with { IsTraced = false } } }
            : scene;
    }
}
