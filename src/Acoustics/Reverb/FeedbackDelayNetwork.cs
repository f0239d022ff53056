using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>Runs an <see cref="FdnDesign"/>: taps, a diffuser, and then the feedback lines with their mix.</summary>
internal sealed unsafe class FeedbackDelayNetwork<T> : DelayNetwork<T>
    where T : unmanaged, ILanes<T>
{
    private readonly FdnDesign _design;
    private readonly int _tapMemory;
    private readonly int _lineMemory;
    private readonly DelayLine[] _diffuserLines;
    private readonly DelayLine[] _feedbackLines;
    private readonly AlignedBuffer _rows = new(LineMatrix.Length);

    public FeedbackDelayNetwork(FdnDesign design, FilterMatrix<T> matrix, int blockLength)
        : base(matrix, blockLength, longestPreDelay: design.TapDelays.Max())
    {
        _design = design;
        _tapMemory = Reserve(design.TapFilters.MemoryLength);
        _lineMemory = Reserve(design.LineFilters.MemoryLength);
        _diffuserLines = Array.ConvertAll(design.DiffuserDelays, ReserveDelay);
        _feedbackLines = Array.ConvertAll(design.LineLengths, ReserveDelay);
    }

    [SkipLocalsInit]
    protected override void ProcessChunk(long now, float* mixes, int stride)
    {
        float** from = stackalloc float*[3 * Lines];
        float** to = from + Lines, rows = to + Lines;
        Rows(_rows, rows);

        Taps(_design.TapDelays, now, from);
        Filter(from, _design.TapFilters, _tapMemory, rows);
        Inputs(_diffuserLines, now, to);
        LineMatrix.Mix<T>(rows, _design.TapGains, to);
        Written(_diffuserLines, now);

        // What leaves the diffuser is added to what the lines feed back.
        Outputs(_diffuserLines, now, from);
        Inputs(_feedbackLines, now, to);
        LineMatrix.Mix<T>(from, _design.DiffuserGains, to);
        Outputs(_feedbackLines, now, from);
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
