namespace RenderFarm.Acoustics.Signals;

/// <summary>Repeats a signal for ever, with no gap and no cross-fade.</summary>
internal sealed class LoopedSignal(Signal period) : Signal(period.SampleRate, Endless)
{
    internal override Signal? Redrawn(int index) => period.Redrawn(index) is { } other ? new LoopedSignal(other) : null;

    protected override void ReadInside(long start, Span<float> samples)
    {
        for (long at = start % period.Length; !samples.IsEmpty; at = 0)
        {
            int count = (int)Math.Min(samples.Length, period.Length - at);
            period.Read(at, samples[..count]);
            samples = samples[count..];
        }
    }
}
