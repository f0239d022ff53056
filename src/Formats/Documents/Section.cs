namespace RenderFarm.Formats.Documents;

/// <summary>A map with fixed keys, in any letter case.</summary>
internal sealed class Section
{
    private readonly Dictionary<string, Field> _fields = new(StringComparer.OrdinalIgnoreCase);
    private readonly bool _hasUnknownKeys;

    public Section(Field map, string[] keys)
    {
        Whole = map;
        foreach ((string key, Field value) in map.Element is ScalarElement { Text: null or "" } ? [] : map.Entries($"{{{keys[0]}: ...}}"))
        {
            if (!keys.Contains(key, StringComparer.OrdinalIgnoreCase))
            {
                _hasUnknownKeys = true;
                map.Problems.HasMistake = true;
                map.Problems.Add(value.Line, map.Path, $"`{key}` is not a key here; {Spelling.Suggest(key, keys)}");
            }
            else if (value.Element is not ScalarElement { Text: null })
            {
                _fields[key] = value;
            }
        }
    }

    public Field Whole { get; }

    /// <summary>Null if the key is absent or its value is null.</summary>
    public Field? this[string key] => _fields.GetValueOrDefault(key);

    /// <summary>A wrong value is recorded as a problem, and the default then stands in for it.</summary>
    public T Optional<T>(string key, Func<Field, T> read, T byDefault) =>
        this[key] is { } field ? field.Attempt(read, byDefault) : byDefault;

    public Field Required(string key, string example) =>
        this[key] ?? throw Missing($"`{key}` is missing; add it, as in `{key}: {example}`.");

    /// <summary>Whichever of some keys that exclude each other is given, if any.</summary>
    public (string Key, Field Value)? OneOf(params string[] keys) => Array.FindAll(keys, _fields.ContainsKey) switch
    {
        [] => null,
        [var key] => (key, _fields[key]),
        [var first, var second, ..] => throw Whole.Mistake($"`{first}` and `{second}` exclude each other; keep one."),
    };

    /// <summary>A key that is missing beside one that is misspelled is most likely the same mistake, and is reported once.</summary>
    public ValueAbandonedException Missing(string message) => _hasUnknownKeys ? new ValueAbandonedException() : Whole.Mistake(message);
}
