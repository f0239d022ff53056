using System.Collections.Concurrent;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// The still responses of each group of sources, shared by all threads, so that a thread which changes group does not measure them again.
/// Groups come round in turn, so those that came first stay, and none is ever replaced.
/// </summary>
internal sealed class ResponseCache
{
    /// <summary>96 MB.</summary>
    private const long MaxFloats = 24 << 20;

    private readonly ConcurrentDictionary<Range, ResponsePart[]?[]> _groups = new();
    private long _floats;

    public ResponsePart[]?[] GetOrMeasure(Range group, Func<ResponsePart[]?[]> measure)
    {
        if (_groups.TryGetValue(group, out ResponsePart[]?[]? kept))
        {
            return kept;
        }

        ResponsePart[]?[] responses = measure();
        long floats = responses.Sum(parts => parts?.Sum(part => (long)part.Spectra.Length) ?? 0);
        lock (_groups)
        {
            if (_floats + floats <= MaxFloats && _groups.TryAdd(group, responses))
            {
                _floats += floats;
            }
        }

        return responses;
    }
}
