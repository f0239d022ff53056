using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>Runs a <see cref="SchroederDesign"/>.</summary>
internal sealed unsafe class SchroederReverberator<T> : NetworkReverberator<T>
    where T : unmanaged, ILanes<T>
{
    private readonly (CombBank Design, DelayLine EntryMemory, DelayLine LoopMemory, DelayLine[] Combs)[] _banks;
    private readonly DelayLine[][] _allPasses;

    public SchroederReverberator(SchroederDesign design, FilterMatrix<T> matrix, int blockLength)
        : base(matrix, blockLength, design.Banks.Max(bank => bank.EntryDelays.Max()))
    {
        _banks = Array.ConvertAll(design.Banks, bank =>
            (bank, Reserve(bank.EntryFilters.MemoryLength), Reserve(bank.LoopFilters.MemoryLength), Array.ConvertAll(bank.Lengths, Reserve)));
        _allPasses = Array.ConvertAll(design.AllPassLengths, lengths => Array.ConvertAll(lengths, Reserve));
    }

    protected override void ProcessChunk(long now, float* mixes, int stride)
    {
        int mix = 0;
        foreach ((CombBank bank, DelayLine entryMemory, DelayLine loopMemory, DelayLine[] combs) in _banks)
        {
            Enter(now, bank.EntryDelays, bank.EntryFilters, entryMemory);
            ReadFeedback(now, combs, bank.LoopFilters, loopMemory);
            Samples.Add(Circulating.Span, Entering.Span);
            WriteFeedback(now, combs);
            for (int first = 0; first < Lines && mix < _allPasses.Length; first += SchroederDesign.CombsPerMix, mix++)
            {
                var output = new Span<float>(mixes + (mix * stride), Chunk);
                output.Clear();
                for (int comb = 0; comb < SchroederDesign.CombsPerMix; comb++)
                {
                    Samples.Add(output, Row(Circulating, first + comb));
                }

                foreach (DelayLine allPass in _allPasses[mix])
                {
                    AllPass(output, State.Slice(allPass.Offset, allPass.Length), (int)(now % allPass.Length));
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
