using System.Numerics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;

namespace RenderFarm.Acoustics.Propagation;

/// <summary>
/// Solves a specular route at many times together. From a rough curve through its delays, one step of Newton's method is mostly enough,
/// and that step is taken for a vector of times at once. Where it is not enough, <see cref="Arrival"/> carries on alone. One thread's.
/// </summary>
internal sealed class SpecularSolver
{
    private readonly int _count;
    private readonly double _speedOfSound;

    /// <summary>The share of the way from the first time to the last.</summary>
    private readonly Vector<double>[] _progress;
    private readonly Vector<double>[] _times;
    private readonly MotionLanes[] _listener;
    private readonly Vector<double>[] _guesses;
    private readonly Vector<double>[] _emissionTimes;
    private readonly MotionLanes[] _emitter;
    private readonly Steps[] _steps;

    /// <param name="count">How many evenly spaced times there are.</param>
    public SpecularSolver(int count, double speedOfSound)
    {
        (_count, _speedOfSound) = (count, speedOfSound);
        int vectors = ((count - 1) / Lanes) + 1;
        (_progress, _times) = (new Vector<double>[vectors], new Vector<double>[vectors]);
        (_guesses, _emissionTimes) = (new Vector<double>[vectors], new Vector<double>[vectors]);
        (_listener, _emitter, _steps) = (new MotionLanes[vectors], new MotionLanes[vectors], new Steps[vectors]);
        for (int i = 0; i < count; i++)
        {
            Lane.Of(ref _progress[i / Lanes], i % Lanes) = i * (1.0 / (count - 1));
        }
    }

    private static int Lanes => Vector<double>.Count;

    /// <summary>Turns to other times, given the listener at each.</summary>
    public void Begin(ReadOnlySpan<double> times, ReadOnlySpan<MotionState> listener)
    {
        for (int i = 0; i < _count; i++)
        {
            Lane.Of(ref _times[i / Lanes], i % Lanes) = times[i];
            _listener[i / Lanes].Set(i % Lanes, listener[i]);
        }
    }

    /// <param name="roughDelays">In seconds, from the first time to the last.</param>
    [MethodImpl(Jit.Kernel)]
    public void Solve(Route route, Trajectory source, in Cubic roughDelays, Span<Arrival> arrivals)
    {
        for (int i = 0; i < _times.Length; i++)
        {
            _guesses[i] = Vector.MaxNative(roughDelays.At(_progress[i]), Vector<double>.Zero);
            _emissionTimes[i] = _times[i] - _guesses[i];
        }

        source.At(_emissionTimes, _emitter);
        TakeSteps(route);
        for (int point = 0; point < _count; point++)
        {
            (int i, int lane) = ((int)((uint)point / Lanes), (int)((uint)point % Lanes));
            ref Steps steps = ref _steps[i];
            double delay = Lane.Of(ref steps.Delay, lane);
            if (Arrival.IsSettled(Lane.Of(ref steps.Step, lane)))
            {
                double rate = Lane.Of(ref steps.DelayRate, lane);
                arrivals[point] = new Arrival(delay, rate, _speedOfSound * delay, steps.From[lane], steps.Leaving[lane]);
            }
            else
            {
                arrivals[point] = CarryOn(route, source, i, lane);
            }
        }
    }

    /// <summary>As the step of <see cref="Arrival"/>, in each lane.</summary>
    [MethodImpl(Jit.Kernel)]
    private void TakeSteps(Route route)
    {
        var c = new Vector<double>(_speedOfSound);
        var axes = BasisLanes.All(route.Axes);
        var offset = Vec3Lanes.All(route.Offset);
        for (int i = 0; i < _steps.Length; i++)
        {
            ref readonly MotionLanes listener = ref _listener[i], emitter = ref _emitter[i];
            ref Steps steps = ref _steps[i];
            Vec3Lanes ray = axes.ToLocal(listener.Position - offset) - emitter.Position;
            Vector<double> distance = Vector.SquareRoot(ray.Dot(ray));
            Vec3Lanes along = ray * (Vector<double>.One / distance);
            Vector<double> slowness = Vector<double>.One / (c - along.Dot(emitter.Velocity));
            steps.Step = (distance - (c * _guesses[i])) * slowness;
            steps.Delay = _guesses[i] + steps.Step;
            steps.DelayRate = along.Dot(axes.ToLocal(listener.Velocity) - emitter.Velocity) * slowness;
            steps.From = -axes.ToWorld(along);
            steps.Leaving = along;
        }
    }

    /// <summary>A source that is exactly at the listener has no direction, and its step is not a number.</summary>
    private Arrival CarryOn(Route route, Trajectory source, int i, int lane)
    {
        double delay = _steps[i].Delay[lane];
        var listener = new MotionState(_listener[i].Position[lane], _listener[i].Velocity[lane]);
        return Arrival.Specular(route, source, delay > 0 ? delay : 0, listener, _times[i][lane], _speedOfSound);
    }

    /// <summary>The seconds that were added to the guess, and what arrives if they were few enough.</summary>
    private struct Steps
    {
        public Vector<double> Step;
        public Vector<double> Delay;
        public Vector<double> DelayRate;
        public Vec3Lanes From;
        public Vec3Lanes Leaving;
    }
}
