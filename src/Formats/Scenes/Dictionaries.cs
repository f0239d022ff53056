namespace RenderFarm.Formats.Scenes;

internal static class Dictionaries
{
    /// <summary>As a concurrent dictionary has it. Nothing is added if making the value throws.</summary>
    public static TValue GetOrAdd<TKey, TValue>(this Dictionary<TKey, TValue> dictionary, TKey key, Func<TValue> make)
        where TKey : notnull
    {
        if (!dictionary.TryGetValue(key, out TValue? value))
        {
            value = make();
            dictionary[key] = value;
        }

        return value;
    }
}
