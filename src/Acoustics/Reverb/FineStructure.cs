using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>
/// The noise of a response for one source and listener. It changes with their positions as a diffuse field does, about as
/// sin(kd) / kd, while its power stays constant. Each band has a lattice in space with independent noise at every corner, and a
/// position blends the four corners of its tetrahedron.
/// </summary>
internal sealed unsafe class FineStructure(BandNoise noise, ulong seed, double speedOfSound)
{
    private const int Corners = 4;

    /// <summary>The lattice's spacing. The correlation then falls to a half at 0.3 wavelengths, as sin(kd) / kd does.</summary>
    private const double SpacingWavelengths = 0.55;

    /// <summary>Samples by which the noise is asked for before it is read. Its tables do not fit in a core's cache.</summary>
    private const int Ahead = 512;

    private static readonly float[] Indices = [.. Enumerable.Range(0, BandNoise.MaxRun).Select(index => (float)index)];

    private readonly (ulong Key, float Weight)[] _corners = new (ulong, float)[Octaves.Count * Corners];

    public void MoveTo(Vec3 source, Vec3 listener)
    {
        // One point stands for both. The listener's axes are turned, or two who move alike would cancel.
        Vec3 point = source + new Vec3(listener.Y, listener.Z, listener.X);
        for (int band = 0; band < noise.Bands; band++)
        {
            double spacing = SpacingWavelengths * speedOfSound / Octaves.Centre(band);
            Locate(point / spacing, seed + (ulong)band, _corners.AsSpan(band * Corners, Corners));
        }
    }

    /// <summary>In each band, from 0 to 1.</summary>
    public Vector256<float> Correlation(FineStructure other)
    {
        Span<float> sums = stackalloc float[Octaves.Count];
        for (int i = 0; i < noise.Bands * Corners; i++)
        {
            foreach ((ulong key, float weight) in other._corners.AsSpan(i / Corners * Corners, Corners))
            {
                sums[i / Corners] += key == _corners[i].Key ? weight * _corners[i].Weight : 0;
            }
        }

        return Vector256.Create<float>(sums);
    }

    /// <summary>Adds noise under an envelope, which is a straight line from each of its points to the next.</summary>
    /// <param name="signal">Noises of different numbers are independent.</param>
    /// <param name="firstLag">Samples from emission to the first tap.</param>
    /// <param name="amplitudes">One more than the taps are steps.</param>
    /// <param name="step">Samples, a multiple of 16.</param>
    [MethodImpl(Jit.Kernel)]
    public void Add<T>(int signal, long firstLag, ReadOnlySpan<Vector256<float>> amplitudes, int step, Span<float> taps)
        where T : unmanaged, ILanes<T>
    {
        ReadOnlySpan<float> gains = MemoryMarshal.Cast<Vector256<float>, float>(amplitudes);
        for (int band = 0; band < noise.Bands; band++)
        {
            ReadOnlySpan<(ulong Key, float Weight)> corners = _corners.AsSpan(band * Corners, Corners);
            ulong Start(ulong key) => IndexedRandom.Mix(key + (ulong)signal) + (ulong)firstLag;
            (ulong a, ulong b) = (Start(corners[0].Key), Start(corners[1].Key));
            (ulong c, ulong d) = (Start(corners[2].Key), Start(corners[3].Key));
            float scale = noise.ScaleOf(band);
            T weightA = T.All(corners[0].Weight * scale), weightB = T.All(corners[1].Weight * scale);
            T weightC = T.All(corners[2].Weight * scale), weightD = T.All(corners[3].Weight * scale);
            for (int point = 0; point + 1 < amplitudes.Length; point++)
            {
                (float from, float to) = (gains[(point * Octaves.Count) + band], gains[((point + 1) * Octaves.Count) + band]);
                if (from == 0 && to == 0)
                {
                    continue;
                }

                ulong done = (ulong)(point * step);
                fixed (short* first = noise.Read(band, a + done, step), second = noise.Read(band, b + done, step))
                fixed (short* third = noise.Read(band, c + done, step), fourth = noise.Read(band, d + done, step))
                fixed (float* sum = taps.Slice(point * step, step), indices = Indices)
                {
                    T start = T.All(from), slope = T.All((to - from) / step);
                    for (nint i = 0; i < step; i += T.Count)
                    {
                        Prefetch.Line(first + i + Ahead);
                        Prefetch.Line(second + i + Ahead);
                        Prefetch.Line(third + i + Ahead);
                        Prefetch.Line(fourth + i + Ahead);
                        T blend = T.MultiplyAdd(T.Load(second + i), weightB, T.Load(first + i) * weightA);
                        blend = T.MultiplyAdd(T.Load(fourth + i), weightD, T.MultiplyAdd(T.Load(third + i), weightC, blend));
                        T.MultiplyAdd(blend, T.MultiplyAdd(indices + i, slope, start), sum + i).Store(sum + i);
                    }
                }
            }
        }
    }

    /// <summary>A cube is six tetrahedra, one for each order of the coordinates (Kuhn, IBM J. Res. Dev. 4, 1960).</summary>
    private static void Locate(Vec3 point, ulong seed, Span<(ulong Key, float Weight)> corners)
    {
        Span<long> cell = [(long)Math.Floor(point.X), (long)Math.Floor(point.Y), (long)Math.Floor(point.Z)];
        Span<double> shares = [point.X - cell[0], point.Y - cell[1], point.Z - cell[2]];
        (double before, double power) = (1, 0);
        for (int corner = 0; corner < Corners; corner++)
        {
            int axis = shares[0] >= shares[1] && shares[0] >= shares[2] ? 0 : shares[1] >= shares[2] ? 1 : 2;
            double share = Math.Max(shares[axis], 0);
            ulong key = IndexedRandom.Mix(seed);
            foreach (long coordinate in cell)
            {
                key = IndexedRandom.Mix(key + (ulong)coordinate);
            }

            corners[corner] = (key, (float)(before - share));
            power += (before - share) * (before - share);
            before = share;
            shares[axis] = -1;
            cell[axis]++;
        }

        foreach (ref (ulong Key, float Weight) corner in corners)
        {
            corner.Weight /= (float)Math.Sqrt(power);
        }
    }
}
