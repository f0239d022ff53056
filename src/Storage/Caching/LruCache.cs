using BitFaster.Caching;
using BitFaster.Caching.Atomic;
using BitFaster.Caching.Lru;

namespace RenderFarm.Storage.Caching;

public static class LruCache
{
    /// <summary>
    /// Keeps the values that were used last, in strict order, since a task goes round a working set that nearly fills the cache.
    /// Threads that ask for the same key share one load, and a load that fails is not remembered.
    /// </summary>
    /// <param name="capacity">At least 3.</param>
    public static ICache<TKey, TValue> Create<TKey, TValue>(int capacity)
        where TKey : notnull => new AtomicFactoryCache<TKey, TValue>(new ClassicLru<TKey, AtomicFactory<TKey, TValue>>(capacity));
}
