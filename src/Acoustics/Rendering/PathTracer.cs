using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Reverb;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>One path at one node. Slopes are per hop.</summary>
/// <param name="Position">The index in the source's signal of what is heard at the node.</param>
internal readonly record struct PathNode(double Position, double PositionSlope, double Gain, double GainSlope, double Distance, Pickup Pickup)
{
    /// <summary>The position over the hop to the next node. Straight lines here would be heard as a stepped pitch on a close pass.</summary>
    public Cubic PositionTo(in PathNode next) => Cubic.Monotone(Position, next.Position, PositionSlope, next.PositionSlope);

    public Cubic GainTo(in PathNode next) => Cubic.Hermite(Gain, next.Gain, GainSlope, next.GainSlope);
}

/// <summary>The geometry of one block: follows each path of each source from node to node.</summary>
internal sealed class PathTracer<T>(Stage<T> stage)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Nodes to either side of a block's own: one for its fade, and one for the samples that the filters reach to.</summary>
    public const int Margin = 2;

    public const int Nodes = BlockGrid.NodesPerBlock + (2 * Margin);

    private readonly double _rate = stage.Grid.SampleRate;
    private readonly int _hop = stage.Grid.Hop;
    private readonly MotionState[] _listener = new MotionState[Nodes];
    private readonly Basis[] _headAxes = new Basis[Nodes];
    private readonly Vec3[] _sourceNow = new Vec3[Nodes];
    private readonly double[] _times = new double[Nodes];
    private long _firstSample;

    public void BeginBlock(int block)
    {
        _firstSample = ((long)block * stage.Grid.BlockLength) - (Margin * _hop);
        for (int node = 0; node < Nodes; node++)
        {
            _times[node] = (_firstSample + (node * _hop)) / _rate;
            _listener[node] = stage.Listener.Trajectory.At(_times[node]);
            _headAxes[node] = stage.Listener.OrientationAt(_times[node]).Axes;
        }
    }

    /// <summary>Turns to a source, and returns the stretch of its signal that this block can hear.</summary>
    public (double First, double Last) BeginSource(Emitter source)
    {
        for (int node = 0; node < Nodes; node++)
        {
            _sourceNow[node] = source.Trajectory.At(_times[node]).Position;
        }

        // Below the speed of sound a path never runs backwards through its signal, and none is shorter than the direct one.
        double longest = 0;
        foreach (Route route in stage.Routes)
        {
            longest = Math.Max(longest, Solve(source, route.Image, 0).Delay);
        }

        double direct = Solve(source, ImageSource.Direct, Nodes - 1).Delay;
        double shortest = stage.TailTiming?.SendDelay(direct) ?? direct;
        return (Position(source, 0, longest) - stage.Receiver.DelayReach, Position(source, Nodes - 1, shortest) + stage.Receiver.DelayReach);
    }

    public void TracePath(Emitter source, ImageSource image, Span<PathNode> nodes)
    {
        double metresPerHop = stage.SpeedOfSound * _hop / _rate;
        for (int node = 0; node < Nodes; node++)
        {
            Arrival arrival = Solve(source, image, node);
            double spreading = arrival.Spreading, gain = source.Amplitude * spreading;

            // The limit acts only within a hop's travel of the head, and keeps the cubic from swinging below zero.
            double growth = arrival.Distance > Arrival.LeastDistance ? -arrival.DelayRate * metresPerHop * spreading : 0;
            nodes[node] = new PathNode(
                Position(source, node, arrival.Delay),
                _hop * (1 - arrival.DelayRate),
                gain,
                gain * double.ClampNative(growth, -3, 3),
                arrival.Distance,
                stage.Receiver.PickupFor(_headAxes[node].ToLocal(arrival.From)));
        }
    }

    /// <summary>The send is traced like a path, since it waits for the direct sound of a distant source.</summary>
    public void TraceSend(Emitter source, TailTiming timing, Span<PathNode> nodes)
    {
        for (int node = 0; node < Nodes; node++)
        {
            Arrival direct = Solve(source, ImageSource.Direct, node);
            double delay = timing.SendDelay(direct.Delay), delayRate = delay > 0 ? direct.DelayRate : 0;
            double gain = source.Amplitude * Math.Exp(-timing.MidDecayRate * delay);
            nodes[node] = new PathNode(
                Position(source, node, delay), _hop * (1 - delayRate), gain, -gain * timing.MidDecayRate * delayRate * _hop / _rate, 0, default);
        }
    }

    private Arrival Solve(Emitter source, ImageSource image, int node) =>
        Arrival.Solve(image, source.Trajectory, _sourceNow[node], _listener[node], _times[node], stage.SpeedOfSound);

    private double Position(Emitter source, int node, double delay) => _firstSample + (node * _hop) - source.StartSample - (delay * _rate);
}
