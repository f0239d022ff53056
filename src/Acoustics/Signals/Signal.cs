namespace RenderFarm.Acoustics.Signals;

/// <summary>
/// Mono audio addressed by sample index. A sample's value depends on its index alone, never on what was read
/// before, so any thread on any machine can read any stretch and get the same bits.
/// </summary>
public abstract class Signal(int sampleRate, long length)
{
    /// <summary>The <see cref="Length"/> of a signal that never ends.</summary>
    public const long Endless = long.MaxValue;

    public int SampleRate { get; } = sampleRate;

    /// <summary>The number of samples, or <see cref="Endless"/>.</summary>
    public long Length { get; } = length;

    /// <summary>Why this cannot be played, as far as can be told without reading it; or null.</summary>
    internal virtual string? Defect =>
        SampleRate > 0 && Length >= 0 ? null : $"{Length} samples at {SampleRate} Hz cannot be right; give a rate over 0, and a length.";

    /// <summary>Reads from index <paramref name="start"/>, which may be negative: outside its length a signal is silent.</summary>
    public virtual void Read(long start, Span<float> samples)
    {
        long first = Math.Max(start, 0);
        long end = Math.Min(start + samples.Length, Length);
        if (first >= end)
        {
            samples.Clear();
            return;
        }

        samples[..(int)(first - start)].Clear();
        samples[(int)(end - start)..].Clear();
        ReadInside(first, samples[(int)(first - start)..(int)(end - start)]);
    }

    /// <summary>Reads a stretch that lies wholly within the signal. Called from several threads at once.</summary>
    protected abstract void ReadInside(long start, Span<float> samples);
}
