using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>Runs an <see cref="FdnDesign"/>: pre-delays, diffusers, and the feedback lines with their mix.</summary>
internal sealed unsafe class FdnReverberator<T> : NetworkReverberator<T>
    where T : unmanaged, ILanes<T>
{
    private readonly FdnDesign _design;
    private readonly DelayLine _entryMemory;
    private readonly DelayLine _lineMemory;
    private readonly DelayLine[][] _diffuserLines;
    private readonly DelayLine[] _feedbackLines;

    public FdnReverberator(FdnDesign design, FilterMatrix<T> matrix, int blockLength)
        : base(matrix, blockLength, design.EntryDelays.Max())
    {
        _design = design;
        _entryMemory = Reserve(design.EntryFilters.MemoryLength);
        _lineMemory = Reserve(design.LineFilters.MemoryLength);
        _diffuserLines = Array.ConvertAll(design.Diffusers, diffuser => Array.ConvertAll(diffuser.Delays, delay => Reserve(delay + Chunk)));
        _feedbackLines = Array.ConvertAll(design.LineLengths, Reserve);
    }

    protected override void ProcessChunk(long now, float* mixes, int stride)
    {
        Enter(now, _design.EntryDelays, _design.EntryFilters, _entryMemory);
        LineMatrix.Mix<T>(Entering.Start, _design.EntryGains);
        Diffuse(now);

        ReadFeedback(now, _feedbackLines, _design.LineFilters, _lineMemory);
        LineMatrix.Mix<T>(Circulating.Start, _design.FeedbackGains);
        Samples.Add(Circulating.Span, Entering.Span);
        WriteFeedback(now, _feedbackLines);

        for (int mix = 0; mix < _design.OutputWeights.Length; mix++)
        {
            for (int line = 0; line < Lines && mix > 0 && mix % Lines == 0; line++)
            {
                _feedbackLines[line].Read(State, now - _design.OutputDelay(mix, line), Row(Circulating, line));
            }

            LineMatrix.Combine<T>(Circulating.Start, _design.OutputWeights[mix], mixes + (mix * stride));
        }
    }

    private void Diffuse(long now)
    {
        Span<float> state = State;
        for (int stage = 0; stage < _diffuserLines.Length; stage++)
        {
            Diffuser diffuser = _design.Diffusers[stage];
            for (int line = 0; line < Lines; line++)
            {
                _diffuserLines[stage][line].Write(state, now, Row(Entering, line));
                _diffuserLines[stage][line].Read(state, now - diffuser.Delays[line], Row(Entering, line));
            }

            LineMatrix.Mix<T>(Entering.Start, diffuser.Gains);
        }
    }
}
