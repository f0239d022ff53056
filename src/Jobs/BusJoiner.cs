using RenderFarm.Acoustics.Rendering;

namespace RenderFarm.Jobs;

/// <summary>Reads the parts of one segment after another, and overlap-adds each bus.</summary>
internal sealed class BusJoiner(BusLayout layout, JobPlan plan, long sceneFrames)
{
    private readonly BlockJoiner[] _joiners =
        [.. layout.Buses.Select(bus => new BlockJoiner(layout.Receivers[bus.Receiver], plan.FirstBlock))];

    /// <summary>Puts each of a segment's blocks into one buffer in turn.</summary>
    /// <param name="parts">One for each of <see cref="JobPlan.AssemblyInputsOf"/>, seekable if there are several buses.</param>
    public IEnumerable<BusBlock> Join(int segment, IReadOnlyList<Stream> parts, BusBlock buffer)
    {
        PartStream.ReadHeaders(plan, plan.AssemblyInputsOf(segment), parts);
        (int first, int count) = plan.BlocksOf(segment);
        for (int index = 0; index < count; index++)
        {
            long firstFrame = layout.Grids[0].FirstFrameOf(first + index);
            buffer.MoveTo(firstFrame, (int)(Math.Min(layout.Grids[0].FirstFrameOf(first + index + 1), sceneFrames) - firstFrame));
            JoinBlock(parts, index, count, buffer);
            yield return buffer;
        }
    }

    private void JoinBlock(IReadOnlyList<Stream> parts, int index, int count, BusBlock buffer)
    {
        (long pathsBefore, long reverbBefore) = (0, 0);
        foreach ((int i, Bus bus) in layout.Buses.Index())
        {
            BlockGrid grid = layout.GridOf(bus);
            using PooledFloats paths = new(grid.PathsLength);
            using PooledFloats reverb = new(bus.HasReverb ? grid.Channels * grid.BlockLength : 0);
            Read(parts[0], pathsBefore + ((long)index * paths.Span.Length), paths.Span);
            if (bus.HasReverb)
            {
                Read(parts[1], reverbBefore + ((long)index * reverb.Span.Length), reverb.Span);
            }

            _joiners[i].Join(paths.Span, reverb.Span).CopyTo(buffer[i]);
            pathsBefore += (long)count * paths.Span.Length;
            reverbBefore += (long)count * reverb.Span.Length;
        }
    }

    private void Read(Stream part, long floatsBefore, Span<float> floats)
    {
        if (_joiners.Length > 1)
        {
            part.Position = PartStream.HeaderBytes + (sizeof(float) * floatsBefore);
        }

        part.ReadFloats(floats);
    }
}
