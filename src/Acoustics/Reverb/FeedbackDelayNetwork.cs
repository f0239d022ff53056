using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>Runs an <see cref="FdnDesign"/>: diffusers, and then the feedback lines with their mix.</summary>
internal sealed unsafe class FeedbackDelayNetwork<T> : DelayNetwork<T>
    where T : unmanaged, ILanes<T>
{
    private static readonly int[] NoDelays = new int[Lines];

    private readonly FdnDesign _design;
    private readonly int _lineMemory;
    private readonly DelayLine[][] _diffuserLines;
    private readonly DelayLine[] _feedbackLines;
    private readonly AlignedBuffer _rows = new(LineMatrix.Length);

    public FeedbackDelayNetwork(FdnDesign design, FilterMatrix<T> matrix, int blockLength)
        : base(matrix, blockLength, longestPreDelay: 0)
    {
        _design = design;
        _lineMemory = Reserve(design.LineFilters.MemoryLength);
        _diffuserLines = Array.ConvertAll(design.DiffuserDelays, delays => Array.ConvertAll(delays, ReserveDelay));
        _feedbackLines = Array.ConvertAll(design.LineLengths, ReserveDelay);
    }

    [SkipLocalsInit]
    protected override void ProcessChunk(long now, float* mixes, int stride)
    {
        float** from = stackalloc float*[3 * Lines];
        float** to = from + Lines, rows = to + Lines;
        Rows(_rows, rows);

        // Each set of delays is mixed into the next. What leaves the last diffuser is added to what the lines feed back.
        Taps(NoDelays, now, from);
        for (int stage = 0; stage <= _diffuserLines.Length; stage++)
        {
            DelayLine[] lines = stage < _diffuserLines.Length ? _diffuserLines[stage] : _feedbackLines;
            Inputs(lines, now, to);
            LineMatrix.Mix<T>(from, _design.EntryGains[stage], to);
            Written(lines, now);
            Outputs(lines, now, from);
        }

        Filter(from, _design.LineFilters, _lineMemory, rows);
        LineMatrix.Mix<T>(rows, _design.FeedbackGains, rows);
        LineMatrix.Add<T>(rows, to);
        Written(_feedbackLines, now);

        for (int mix = 0; mix < _design.OutputWeights.Length; mix++)
        {
            if (mix > 0 && mix % Lines == 0)
            {
                for (int line = 0; line < Lines; line++)
                {
                    to[line] = _feedbackLines[line].Delayed(Memory, now, _design.OutputDelay(mix, line));
                }
            }

            LineMatrix.Combine<T>(to, _design.OutputWeights[mix], mixes + (mix * stride));
        }
    }
}
