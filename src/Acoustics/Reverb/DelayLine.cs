namespace RenderFarm.Acoustics.Reverb;

/// <summary>
/// A ring within a reverberator's state. A sample's place in the ring follows from its index in the scene, so the
/// state needs no cursors.
/// </summary>
internal readonly record struct DelayLine(int Offset, int Length)
{
    public int End => Offset + Length;

    public void Write(Span<float> state, long index, ReadOnlySpan<float> samples)
    {
        int at = Place(index), untilWrap = Math.Min(samples.Length, Length - at);
        samples[..untilWrap].CopyTo(state[(Offset + at)..]);
        samples[untilWrap..].CopyTo(state[Offset..]);
    }

    /// <summary>Reads samples written up to <see cref="Length"/> ago; before the scene's start they are zero.</summary>
    public void Read(ReadOnlySpan<float> state, long index, Span<float> samples)
    {
        int at = Place(index), untilWrap = Math.Min(samples.Length, Length - at);
        state.Slice(Offset + at, untilWrap).CopyTo(samples);
        state.Slice(Offset, samples.Length - untilWrap).CopyTo(samples[untilWrap..]);
    }

    private int Place(long index) => (int)((index + Length) % Length);
}
