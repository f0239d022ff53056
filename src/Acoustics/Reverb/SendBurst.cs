using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>
/// Makes the filter through which a source enters the delay network, so that each has a tail of its own. It is a burst of the source's
/// noise with its magnitudes levelled out. Plain noise would multiply the network's Rayleigh spectrum by another, and the tail would
/// ring. Not thread-safe.
/// </summary>
internal sealed unsafe class SendBurst<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Bins under this share of the mean power are not lifted fully, which keeps the filter short.</summary>
    private const float Floor = 0.02f;

    /// <summary>The mean of x / (x + Floor) for exponentially distributed x.</summary>
    private const float LevelledPower = 0.9316f;

    private const int Step = 32;

    private readonly int _burstLength;
    private readonly FrameFft<T> _fft;
    private readonly BandGains<T> _bands;
    private readonly AlignedBuffer _frame;
    private readonly float[] _gains;
    private readonly float[] _window;
    private readonly Vector256<float>[] _level;

    public SendBurst(int burstLength, int sampleRate)
    {
        _burstLength = burstLength;
        Lead = LeadFor(burstLength, sampleRate);
        _fft = FrameFft<T>.OfSize((int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(Length, 256)));
        _bands = BandGains<T>.For(_fft, sampleRate);
        _frame = new AlignedBuffer(_fft.Size);
        _gains = new float[_fft.Bins];
        _window = [.. Enumerable.Range(0, Length).Select(i => (float)(1 - Windows.Taper(Math.Min(i, Length - 1 - i), 0, Lead / 2)))];
        _level = [.. Enumerable.Repeat(Vector256.Create(1 / MathF.Sqrt(burstLength)), (burstLength / Step) + 1)];
    }

    /// <summary>Taps before the burst, and after it, into which levelling spreads it.</summary>
    public int Lead { get; }

    public int Length => _burstLength + (2 * Lead);

    public static int LeadFor(int burstLength, int sampleRate) => (burstLength / 2) + BandGains<T>.Reach(sampleRate);

    /// <summary>The taps, valid until the next call.</summary>
    /// <param name="firstLag">Samples from emission to the burst's start.</param>
    /// <param name="gains">The root of its energy in each band.</param>
    [MethodImpl(Jit.Kernel)]
    public ReadOnlySpan<float> Make(FineStructure noise, int signal, long firstLag, Vector256<float> gains)
    {
        _frame.Span.Clear();
        noise.Add<T>(signal, firstLag, _level, Step, _frame.Span.Slice(Lead, _burstLength));
        _fft.Forward(_frame.Row(0, _fft.Size), _frame.Row(0, _fft.Size));

        _bands.Write(gains / MathF.Sqrt(LevelledPower), _gains);
        Span<Vector<float>> re = MemoryMarshal.Cast<float, Vector<float>>(_frame.Span[.._fft.Bins]);
        Span<Vector<float>> im = MemoryMarshal.Cast<float, Vector<float>>(_frame.Span[_fft.Bins..]);
        ReadOnlySpan<Vector<float>> wanted = MemoryMarshal.Cast<float, Vector<float>>(_gains);
        for (int i = 0; i < re.Length; i++)
        {
            Vector<float> scale = wanted[i] / Vector.SquareRoot((re[i] * re[i]) + (im[i] * im[i]) + Vector.Create(Floor));
            re[i] *= scale;
            im[i] *= scale;
        }

        _fft.Inverse(_frame.Row(0, _fft.Size));
        Span<float> taps = _frame.Span[..Length];
        Samples.Multiply(taps, _window);
        return taps;
    }
}
