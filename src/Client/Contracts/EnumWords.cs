using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json.Serialization;

namespace RenderFarm.Client.Contracts;

public static class EnumWords
{
    private static readonly ConcurrentDictionary<Enum, string> Names = [];

    /// <summary>The value as commands, routes and messages spell it.</summary>
    public static string Word(this Enum value) => value.SerializedName().ToLowerInvariant();

    /// <summary>The name that the value states for JSON, which outlasts a rename in C#, or else its own.</summary>
    public static string SerializedName(this Enum value) => Names.GetOrAdd(value, FindName);

    private static string FindName(Enum value)
    {
        FieldInfo? field = value.GetType().GetField(value.ToString());
        return field?.GetCustomAttribute<JsonStringEnumMemberNameAttribute>()?.Name ?? value.ToString();
    }
}
