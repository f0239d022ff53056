using System.Text.Json.Nodes;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Formats.Recipes;

/// <summary>A `pick` in a recipe.</summary>
/// <param name="IsAudio">Whether it picks recordings, whose lengths are then listed.</param>
internal sealed record Pick(string Pattern, bool IsAudio, Field Field);

/// <summary>Knows which of a scene's values name files.</summary>
public static class FileKeys
{
    /// <summary>A clip's scene with its files named from another folder.</summary>
    /// <param name="recipeFolder">The way from that folder to the recipe's.</param>
    public static JsonNode Relocated(JsonNode scene, string recipeFolder)
    {
        JsonNode copy = scene.DeepClone();
        Relocate(copy, recipeFolder.Replace('\\', '/'));
        return copy;
    }

    internal static IEnumerable<Pick> PicksIn(Field scene) => ValuesIn(scene, "", null)
        .Where(value => value.IsPattern).Select(value => new Pick(value.Field.Text("a pattern of files"), value.IsAudio, value.Field));

    /// <summary>The name of every file that some clip could read.</summary>
    internal static IEnumerable<string> AllNames(Field scene, Corpus corpus) =>
        ValuesIn(scene, "", null).SelectMany(value => value.Names(corpus)).Distinct();

    /// <summary>Every file that some clip could read, and how. Null if that cannot be told, since a `channel` is drawn.</summary>
    internal static HashSet<FileUse>? AllUses(Field scene, Corpus corpus)
    {
        HashSet<FileUse> uses = [];
        foreach (FileValue value in ValuesIn(scene, "", null))
        {
            if (value is { IsAudio: true, Channel: MapElement })
            {
                return null;
            }

            int? channel = value.IsAudio && int.TryParse((value.Channel as ScalarElement)?.Text, out int number) ? number : null;
            uses.UnionWith(value.Names(corpus).Select(name => new FileUse(name, value.IsAudio, channel)));
        }

        return uses;
    }

    private static bool NamesAFile(string key, string text) => key.ToLowerInvariant() switch
    {
        "audio" or "file" or "mesh" or "headphones" => true,
        "hrtf" or "set" => text.ToLowerInvariant() is not ("kemar" or "structural"),
        "directivity" or "microphones" => text.Contains('.'),
        _ => false,
    };

    /// <summary>Its keys are the names of surfaces, which may be anything.</summary>
    private static bool IsMaterials(string key) => key.Equals("materials", StringComparison.OrdinalIgnoreCase);

    private static void Relocate(JsonNode? node, string folder)
    {
        foreach (JsonNode? item in node as JsonArray ?? [])
        {
            Relocate(item, folder);
        }

        foreach ((string key, JsonNode? value) in (node as JsonObject)?.Where(entry => !IsMaterials(entry.Key)).ToArray() ?? [])
        {
            if (value is JsonValue && value.ToString() is var name && NamesAFile(key, name) && !Path.IsPathRooted(name))
            {
                node![key] = $"{folder}/{name}";
            }

            Relocate(value, folder);
        }
    }

    /// <param name="key">The scene's key that the value is for, through any draws.</param>
    /// <param name="channel">The `channel` beside that key.</param>
    private static IEnumerable<FileValue> ValuesIn(Field field, string key, Element? channel)
    {
        bool isAudio = key.Equals("audio", StringComparison.OrdinalIgnoreCase);
        return (Draws.KindOf(field.Element), field.Element) switch
        {
            ("pick", _) => [new FileValue(field.Entries("").Single().Value, IsPattern: true, isAudio, channel)],
            ("choice", _) => field.Entries("").Single().Value.Items("").SelectMany(option => ValuesIn(option, key, channel)),
            (_, MapElement map) => field.Entries("").Where(entry => !IsMaterials(entry.Key))
                .SelectMany(entry => ValuesIn(entry.Value, entry.Key, map["channel"])),
            (_, ListElement) => field.Items("").SelectMany(item => ValuesIn(item, "", null)),
            _ => field.Scalar is { } text && NamesAFile(key, text) ? [new FileValue(field, IsPattern: false, isAudio, channel)] : [],
        };
    }

    private sealed record FileValue(Field Field, bool IsPattern, bool IsAudio, Element? Channel)
    {
        public IEnumerable<string> Names(Corpus corpus) =>
            IsPattern ? corpus.FilesOf(Field.Scalar!).Select(file => file.Path) : [Field.Scalar!];
    }
}

/// <summary>One way in which a file is read: whole, or as one channel of a recording.</summary>
internal readonly record struct FileUse(string Name, bool IsRecording, int? Channel);
