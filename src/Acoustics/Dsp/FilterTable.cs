using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>The spectra of a family of filters, each designed when it is first needed. Thread-safe.</summary>
/// <param name="design">Gives the taps of an entry; it is called by one thread at a time.</param>
/// <param name="firstSample">Where the first tap lies, if before time 0.</param>
internal sealed unsafe class FilterTable<T>(FrameFft<T> fft, Func<int, float[]> design, int firstSample = 0)
    where T : unmanaged, ILanes<T>
{
    private readonly ConcurrentDictionary<int, AlignedBuffer> _entries = new();

    /// <summary>result = spectrum * a blend of three entries. The result may take the spectrum's place.</summary>
    [MethodImpl(Jit.Kernel)]
    public void Apply(in Blend blend, float* spectrum, float* result)
    {
        nint bins = fft.Bins;
        float* a = Entry(blend.A), b = Entry(blend.B), c = Entry(blend.C);
        T gainA = T.All(blend.GainA), gainB = T.All(blend.GainB), gainC = T.All(blend.GainC);
        for (nint i = 0; i < bins; i += T.Count)
        {
            (Spectra<T>.Blend(a + i, b + i, c + i, bins, gainA, gainB, gainC) * ComplexLanes<T>.Load(spectrum + i, bins))
                .Store(result + i, bins);
        }
    }

    private float* Entry(int index)
    {
        Debug.Assert(index >= 0, "Entries are counted from 0.");
        if (!_entries.TryGetValue(index, out AlignedBuffer? spectrum))
        {
            lock (_entries)
            {
                spectrum = _entries.GetOrAdd(index, Design);
            }
        }

        return spectrum.Row(0, fft.Size);
    }

    private AlignedBuffer Design(int index) => fft.SpectrumOf(design(index), firstSample);
}
