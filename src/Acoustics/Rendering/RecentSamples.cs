using RenderFarm.Acoustics.Signals;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// Keeps the stretch of a signal that was read last. The paths and the scattered response read overlapping stretches, block after
/// block, and decoding, resampling or drawing them again would cost more than the convolution. For one thread.
/// </summary>
internal sealed class RecentSamples
{
    private Signal? _signal;
    private float[] _samples = [];
    private long _first;
    private int _count;
    private long _earliestRead = long.MaxValue;

    public int Capacity => _samples.Length;

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<float> Read(Signal signal, long first, int count)
    {
        _earliestRead = Math.Min(_earliestRead, first);

        // What is kept must join on to the stretch.
        if (signal != _signal || first > _first + _count || first + count < _first)
        {
            (_signal, _first, _count) = (signal, first, 0);
        }

        if (first < _first)
        {
            int missing = (int)(_first - first);
            MakeRoom(missing + _count);
            _samples.AsSpan(0, _count).CopyTo(_samples.AsSpan(missing));
            signal.Read(first, _samples.AsSpan(0, missing));
            (_first, _count) = (first, missing + _count);
        }

        int needed = (int)(first + count - _first);
        if (needed > _count)
        {
            MakeRoom(needed);
            signal.Read(_first + _count, _samples.AsSpan(_count..needed));
            _count = needed;
        }

        return _samples.AsSpan((int)(first - _first), count);
    }

    /// <summary>Ends a block: forgets what lies before all that it read, which the next block is not likely to want.</summary>
    public void Trim()
    {
        int dropped = _earliestRead == long.MaxValue ? _count : (int)Math.Clamp(_earliestRead - _first, 0, _count);
        _earliestRead = long.MaxValue;
        _samples.AsSpan(dropped.._count).CopyTo(_samples);
        (_first, _count) = (_first + dropped, _count - dropped);
    }

    private void MakeRoom(int count)
    {
        if (_samples.Length < count)
        {
            Array.Resize(ref _samples, count * 9 / 8);
        }
    }
}
