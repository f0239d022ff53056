using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace RenderFarm.Farm.Tests.Compatibility;

/// <summary>What a serialiser reads and writes for one document, found by walking its metadata.</summary>
internal sealed class JsonContract
{
    public JsonContract(string document, JsonTypeInfo root) => Visit(document, root);

    /// <summary>A line for each object and enumeration, with its path and its names. No line holds a name from C#.</summary>
    public List<string> Lines { get; } = [];

    /// <summary>The members whose serialised name would follow a rename in C#.</summary>
    public List<string> Unpinned { get; } = [];

    private static bool IsSerialised(JsonPropertyInfo property)
    {
        bool isComputed = property.Set is null && property.AssociatedParameter is null;
        return property.Get is not null && !(isComputed && property.Options.IgnoreReadOnlyProperties);
    }

    private void Visit(string path, JsonTypeInfo type)
    {
        if (Nullable.GetUnderlyingType(type.Type) is { } underlying)
        {
            Visit(path, type.Options.GetTypeInfo(underlying));
        }
        else if (type.ElementType is { } element)
        {
            Visit($"{path}[]", type.Options.GetTypeInfo(element));
        }
        else if (type.Type.IsEnum)
        {
            VisitEnum(path, type);
        }
        else if (type.Kind == JsonTypeInfoKind.Object)
        {
            VisitObject(path, type);
        }
    }

    private void VisitEnum(string path, JsonTypeInfo type)
    {
        FieldInfo[] values = type.Type.GetFields(BindingFlags.Public | BindingFlags.Static);
        Lines.Add($"{path} = {string.Join(' ', values.Select(value => JsonSerializer.Serialize(value.GetValue(null), type)))}");
        Unpinned.AddRange(values
            .Where(value => !value.IsDefined(typeof(JsonStringEnumMemberNameAttribute)))
            .Select(value => $"{type.Type.Name}.{value.Name}"));
    }

    private void VisitObject(string path, JsonTypeInfo type)
    {
        JsonPropertyInfo[] properties = [.. type.Properties.Where(IsSerialised).OrderBy(each => each.Name, StringComparer.Ordinal)];
        Lines.Add(string.Join(' ', [$"{path}:", .. properties.Select(property => property.Name)]));
        foreach (JsonPropertyInfo property in properties)
        {
            var member = (MemberInfo)property.AttributeProvider!;
            if (!member.IsDefined(typeof(JsonPropertyNameAttribute)))
            {
                Unpinned.Add($"{member.DeclaringType!.Name}.{member.Name}");
            }

            Visit($"{path}.{property.Name}", type.Options.GetTypeInfo(property.PropertyType));
        }
    }
}
