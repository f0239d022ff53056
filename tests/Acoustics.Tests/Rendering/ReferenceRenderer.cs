using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Tests.Rendering;

/// <summary>
/// The early sound of a shoebox, the slow and obvious way: one sample at a time in double precision, with no blocks,
/// FFT, tables or interpolator. The source is a function of continuous time, so it is exact at any delay. Only the
/// measured data is shared with the engine: the aligned HRIRs and the walls' taps.
/// </summary>
internal sealed class ReferenceRenderer(Scene scene, Func<double, double> sound)
{
    private readonly BlockGrid _grid = new(scene);
    private readonly AlignedHrirs _hrirs = scene.Listener.Head!.Set.Prepare(new(scene.SampleRate, scene.Listener.Head.Equalize));
    private readonly Vec3 _size = scene.Room!.Shape.Bounds.High;

    private int AirReach => 2 * _grid.Lookahead;

    public double[] Render(int ear, int first, int count)
    {
        var output = new double[count];
        var walls = new WallFilters<Lanes128>(scene.Surfaces, FrameFft<Lanes128>.OfSize(_grid.FrameSize), _grid.WallTaps, scene.SampleRate);
        foreach ((int[] cell, int[] surfaces) in Cells(scene.Room!.ReflectionOrder))
        {
            // What reaches the ear's position, then the walls, the air and the head, each as a plain convolution.
            int history = _grid.WallTaps + AirReach + _hrirs.Pairs[0].Left.Taps.Length;
            Moment[] moments = [.. Enumerable.Range(first - history, history + count + AirReach).Select(n => At(cell, ear, n))];
            double[] signal = Array.ConvertAll(moments, moment => sound(moment.Emitted) / moment.Distance);
            signal = Convolve(signal, [.. walls.TapsFor(surfaces).Select(tap => (double)tap)], 0);
            signal = Convolve(signal, AirTaps(moments[history + (count / 2)].Distance), AirReach);
            for (int n = 0; n < count; n++)
            {
                foreach ((int direction, double gain) in moments[history + n].Blend)
                {
                    output[n] += gain * _hrirs.Pairs[direction][ear].Taps.Select((tap, k) => tap * signal[history + n - k]).Sum();
                }
            }
        }

        return output;
    }

    private static double[] Convolve(double[] x, double[] taps, int centre)
    {
        var y = new double[x.Length];
        for (int n = 0; n < x.Length; n++)
        {
            for (int k = Math.Max(n + centre - x.Length + 1, 0); k < taps.Length && k <= n + centre; k++)
            {
                y[n] += taps[k] * x[n - k + centre];
            }
        }

        return y;
    }

    private static IEnumerable<(int[] Cell, int[] Surfaces)> Cells(int order)
    {
        // Going n cells up an axis meets the far wall first and then the two in turn; going down, the near one first.
        static IEnumerable<int> Walls(int cell, int near, int far) =>
            Enumerable.Range(0, Math.Abs(cell)).Select(i => i % 2 == 0 == cell > 0 ? far : near);

        int[] range = [.. Enumerable.Range(-order, (2 * order) + 1)];
        return from x in range
               from y in range
               from z in range
               where Math.Abs(x) + Math.Abs(y) + Math.Abs(z) <= order
               select (new[] { x, y, z }, Walls(x, 5, 3).Concat(Walls(y, 2, 4)).Concat(Walls(z, 0, 1)).ToArray());
    }

    private Moment At(int[] cell, int ear, int sample)
    {
        double time = (double)sample / scene.SampleRate;

        // This sample is heard once it has come to the response's onset, and the ear's delay is the one of that instant.
        double heard = time - (_hrirs.OnsetDelay / scene.SampleRate);
        double passed = time - (Blend(cell, heard).Sum(part => part.Gain * _hrirs.Pairs[part.Direction][ear].Delay) / scene.SampleRate);
        double distance = Ray(cell, passed).Length;
        return new Moment(passed - (distance / scene.Air.SpeedOfSound), distance, Blend(cell, time));
    }

    private (int Direction, double Gain)[] Blend(int[] cell, double time)
    {
        Blend b = _hrirs.Locate(scene.Listener.Placement.OrientationAt(time).Axes.ToLocal(Ray(cell, time).Unit()));
        return [(b.A, b.GainA), (b.B, b.GainB), (b.C, b.GainC)];
    }

    /// <summary>From the listener to where the image was when the sound left it.</summary>
    private Vec3 Ray(int[] cell, double time)
    {
        Vec3 ray = default;
        for (int i = 0; i < 8; i++)
        {
            Vec3 p = scene.Sources[0].Placement.Trajectory.At(time - (ray.Length / scene.Air.SpeedOfSound)).Position;
            double Image(int axis) => (cell[axis] * _size[axis]) + (cell[axis] % 2 == 0 ? p[axis] : _size[axis] - p[axis]);
            ray = new Vec3(Image(0), Image(1), Image(2)) - scene.Listener.Placement.Trajectory.At(time).Position;
        }

        return ray;
    }

    private double[] AirTaps(double distance)
    {
        double[] gains = [.. Enumerable.Range(0, 512)
            .Select(k => Math.Pow(10, -distance * scene.Air.LossPerMetre((k + 0.5) * scene.SampleRate / 1024) / 20))];
        return [.. Enumerable.Range(-AirReach, (2 * AirReach) + 1)
            .Select(n => gains.Select((g, k) => g * Math.Cos(Math.PI * (k + 0.5) * n / 512)).Average())];
    }

    private sealed record Moment(double Emitted, double Distance, (int Direction, double Gain)[] Blend);
}
