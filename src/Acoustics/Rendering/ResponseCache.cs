namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// The still responses of each group of sources, shared by all threads, so that none measures what another has measured or is measuring.
/// Groups come round in turn, so those that came first stay, and none is ever replaced.
/// </summary>
internal sealed class ResponseCache
{
    /// <summary>128 MB.</summary>
    public const long MaxFloats = 32 << 20;

    private readonly Dictionary<Range, Lazy<GroupResponses>> _groups = [];
    private long _floats;

    public GroupResponses GetOrMeasure(Range group, Func<GroupResponses> measure)
    {
        Lazy<GroupResponses>? responses;
        bool isNew;
        lock (_groups)
        {
            isNew = !_groups.TryGetValue(group, out responses);
            _groups[group] = responses ??= new Lazy<GroupResponses>(measure);
        }

        long floats = responses.Value.Floats;
        lock (_groups)
        {
            if (isNew && _floats + floats <= MaxFloats)
            {
                _floats += floats;
            }
            else if (isNew)
            {
                _groups.Remove(group);
            }
        }

        return responses.Value;
    }
}
