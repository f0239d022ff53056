namespace RenderFarm.Storage.Caching;

/// <summary>
/// Keeps the values that were used last. Threads that ask for the same key share one load, and a load that fails is
/// not remembered.
/// </summary>
public sealed class LruCache<TKey, TValue>(int capacity)
    where TKey : notnull
{
    private readonly OrderedDictionary<TKey, Lazy<TValue>> _oldestFirst = [];

    public TValue GetOrLoad(TKey key, Func<TValue> load)
    {
        Lazy<TValue>? entry;
        lock (_oldestFirst)
        {
            entry = _oldestFirst.Remove(key, out entry) ? entry : new Lazy<TValue>(load);
            _oldestFirst.Add(key, entry);
            if (_oldestFirst.Count > capacity)
            {
                _oldestFirst.RemoveAt(0);
            }
        }

        try
        {
            return entry.Value;
        }
        catch
        {
            Forget(key);
            throw;
        }
    }

    public void Forget(TKey key)
    {
        lock (_oldestFirst)
        {
            _oldestFirst.Remove(key);
        }
    }
}
