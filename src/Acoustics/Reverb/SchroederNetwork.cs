using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>Runs a <see cref="SchroederDesign"/>.</summary>
internal sealed unsafe class SchroederNetwork<T> : DelayNetwork<T>
    where T : unmanaged, ILanes<T>
{
    private static readonly float[] Ones = [.. Enumerable.Repeat(1f, SchroederDesign.CombsPerMix)];

    private readonly (CombBank Design, int EntryMemory, int LoopMemory, DelayLine[] Combs)[] _banks;
    private readonly (int Offset, int Length)[][] _allPasses;
    private readonly AlignedBuffer _rows = new(LineMatrix.Length);

    public SchroederNetwork(SchroederDesign design, FilterMatrix<T> matrix, int blockLength)
        : base(matrix, blockLength, design.Banks.Max(bank => bank.EntryDelays.Max()))
    {
        _banks = Array.ConvertAll(design.Banks, bank =>
            (bank, Reserve(bank.EntryFilters.MemoryLength), Reserve(bank.LoopFilters.MemoryLength),
                Array.ConvertAll(bank.Lengths, ReserveDelay)));
        _allPasses = Array.ConvertAll(design.AllPassLengths, lengths => Array.ConvertAll(lengths, length => (Reserve(length), length)));
    }

    protected override void ProcessChunk(long now, float* mixes, int stride)
    {
        float** from = stackalloc float*[3 * Lines];
        float** to = from + Lines, rows = to + Lines;
        Rows(_rows, rows);
        int mix = 0;
        foreach ((CombBank bank, int entryMemory, int loopMemory, DelayLine[] combs) in _banks)
        {
            Outputs(combs, now, from);
            Inputs(combs, now, to);
            Filter(from, bank.LoopFilters, loopMemory, to);
            Taps(bank.EntryDelays, now, from);
            Filter(from, bank.EntryFilters, entryMemory, rows);
            LineMatrix.Add<T>(rows, to);
            Written(combs, now);
            for (int first = 0; first < Lines && mix < _allPasses.Length; first += SchroederDesign.CombsPerMix, mix++)
            {
                LineMatrix.Combine<T>(to + first, Ones, mixes + (mix * stride));
                foreach ((int offset, int length) in _allPasses[mix])
                {
                    AllPass(new Span<float>(mixes + (mix * stride), Chunk), State.Slice(offset, length), (int)(now % length));
                }
            }
        }
    }

    /// <summary>Sample by sample, as the ring can be shorter than a chunk.</summary>
    private static void AllPass(Span<float> samples, Span<float> ring, int at)
    {
        foreach (ref float sample in samples)
        {
            float stored = sample + (SchroederDesign.AllPassGain * ring[at]);
            sample = ring[at] - (SchroederDesign.AllPassGain * stored);
            ring[at] = Math.Abs(stored) < LineMatrix.Silence ? 0 : stored;
            at = at + 1 == ring.Length ? 0 : at + 1;
        }
    }
}
