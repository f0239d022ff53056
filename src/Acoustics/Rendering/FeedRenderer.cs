using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// Renders any path for any receiver. The path is read once for each feed, such as an ear, at that feed's exact moving delay, and
/// filtered afresh at every control point. It runs through the whole block before the next path does. One thread's.
/// </summary>
internal sealed unsafe class FeedRenderer<T>(PreparedScene<T> scene, DelayReader<T> reader, FadingSums<T> sums)
    where T : unmanaged, ILanes<T>
{
    private const int Hops = BlockGrid.HopsPerBlock;

    private readonly BlockGrid _grid = scene.Grid;
    private readonly int _before = scene.Grid.PointsBefore;
    private readonly double _hopsAhead = scene.Receiver.FilterDelay / scene.Grid.Hop;
    private readonly PathShaper<T> _shaper = new(scene);
    private readonly FeedResponse[] _responses = new FeedResponse[scene.Grid.PointsTraced];
    private readonly AlignedBuffer _heard = new(scene.Grid.PointsTraced * scene.Grid.Hop);
    private readonly bool[] _isHeard = new bool[scene.Grid.PointsTraced];

    /// <summary>The frames of the hops before and after a control point, in turn, and one of silence.</summary>
    private readonly AlignedBuffer _spectra = new(3 * scene.Grid.FrameSize);

    /// <summary>For each control point, what the path does before the receiver; and room for the spectra that change.</summary>
    private readonly PathFilter[] _filters = new PathFilter[Hops + 1];
    private readonly AlignedBuffer _shaped = new((Hops + 1) * scene.Grid.FrameSize);

    /// <param name="receiverPoint">Which of the receiver's points the path leads to.</param>
    public void Add(Emitter<T> source, TracedPath path, int receiverPoint)
    {
        float* walls = _shaper.WallsOf(path);
        for (int point = 0; point <= Hops; point++)
        {
            _filters[point] = _shaper.At(source, path, _before + point, walls, _shaped.Row(point, _grid.FrameSize));
        }

        foreach (int feed in scene.Receiver.FeedsFor(receiverPoint, path.Route, path.Closest))
        {
            for (int point = 0; point < _responses.Length; point++)
            {
                _responses[point] = scene.Receiver.ResponseOf(feed, path.Directions[point], path.Arrivals[point].Distance);
            }

            Read(path);
            Filter(feed);
        }
    }

    private void Read(TracedPath path)
    {
        int hops = _responses.Length - 1;
        for (int hop = 0; hop < hops; hop++)
        {
            ref readonly PathSample start = ref path.Samples[hop], end = ref path.Samples[hop + 1];
            Cubic position = start.PositionTo(end, DelayAt(hop), DelayAt(hop + 1), _grid.Hop);
            int from = Math.Max(((_before - hop) * _grid.Hop) - _grid.History, 0);
            int to = hop == hops - 1 ? _grid.Lookahead : _grid.Hop;
            _isHeard[hop] = reader.Read(position, start.GainTo(end), emphasis: default, _heard.Row(hop, _grid.Hop), from, to);
        }
    }

    private double DelayAt(int point) =>
        double.Lerp(_responses[point].Delay, _responses[Math.Min(point + 1, _responses.Length - 1)].Delay, _hopsAhead);

    private void Filter(int feed)
    {
        int size = _grid.FrameSize;
        float* silence = _spectra.Row(2, size);
        float* before = silence;
        for (int point = 0; point <= Hops; point++)
        {
            float* after = silence;
            if (point < Hops && _isHeard.AsSpan(point, _before + 2).Contains(true))
            {
                after = _spectra.Row(point % 2, size);
                scene.Fft.Forward(_heard.At(((_before + point) * _grid.Hop) - _grid.History, size), after);
            }

            if (before != after)
            {
                scene.Receiver.Add(feed, _responses[_before + point], _filters[point], before, after, sums.At(point));
            }

            before = after;
        }
    }
}
