using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Audio;

namespace RenderFarm.Jobs;

/// <summary>Joins a job's segments, in order, and streams them into a WAV file.</summary>
/// <param name="output">Empty, seekable and readable too. It is left open.</param>
internal sealed class Assembler(Scene scene, JobPlan plan, Stream output)
{
    private readonly BlockJoiner _joiner = new(scene);
    private readonly WavWriter _writer = new(output, scene.SampleRate, scene.Output);

    /// <summary>The segment that <see cref="Append"/> takes next.</summary>
    public int NextSegment { get; private set; }

    /// <param name="parts">One for each of <see cref="JobPlan.AssemblyInputsOf"/>.</param>
    public void Append(IReadOnlyList<Stream> parts)
    {
        PartStream.ReadHeaders(plan, plan.AssemblyInputsOf(NextSegment), parts);
        BlockGrid grid = _joiner.Grid;
        using PooledFloats paths = new(grid.PathsLength);
        using PooledFloats reverb = new(plan.HasReverb ? grid.Channels * grid.BlockLength : 0);
        for (int block = 0; block < plan.BlocksOf(NextSegment).Count; block++)
        {
            parts[0].ReadFloats(paths.Span);
            if (plan.HasReverb)
            {
                parts[1].ReadFloats(reverb.Span);
            }

            _writer.Write(_joiner.Join(paths.Span, reverb.Span));
        }

        NextSegment++;
    }

    /// <summary>Completes the file, after the last segment.</summary>
    public OutputSummary Finish() => NextSegment == plan.Segments
        ? _writer.Finish()
        : throw new InvalidOperationException($"Only {NextSegment} of {plan.Segments} segments were appended.");
}
