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

    /// <summary>A stretch of this signal, faded in and out by half cosines.</summary>
    /// <param name="first">The index of its first sample.</param>
    /// <param name="fadeSeconds">The length of each fade. An endless stretch is only faded in.</param>
    public Signal Excerpt(long first, long count, double fadeSeconds = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Length == Endless ? Endless : Length - first);
        return fadeSeconds >= 0
            ? new ExcerptSignal(this, first, count, fadeSeconds)
            : throw new ArgumentOutOfRangeException(nameof(fadeSeconds), fadeSeconds, "A fade cannot be negative.");
    }

    /// <summary>Of a noise, another that is independent of it and of those with other indices. Null for any other signal.</summary>
    internal virtual Signal? Redrawn(int index) => null;

    /// <summary>Reads a stretch that lies wholly within the signal. Called from several threads at once.</summary>
    protected abstract void ReadInside(long start, Span<float> samples);
}
