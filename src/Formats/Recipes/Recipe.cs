using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Formats.Recipes;

public enum LabelFormat
{
    None,

    /// <summary>The columns of `renderfarm labels`.</summary>
    Csv,

    Dcase,
}

/// <summary>A scene whose values may be drawn by chance, and so stands for many clips.</summary>
public sealed partial class Recipe
{
    public const int MaxCount = 100_000_000;

    private const int FormatVersion = 1;
    private const int MaxNameLength = 100;

    private readonly string _name;

    private Recipe(string text, string fileName, Field root)
    {
        (Text, FileName) = (text, fileName);
        Section keys = root.Section("scene", "count", "seed", "name", "labels", "classes", "version", "$schema");
        if (keys["version"]?.Whole(1, int.MaxValue) > FormatVersion)
        {
            throw keys["version"]!.Reject($"this RenderFarm reads recipes up to version {FormatVersion}; install a newer one.");
        }

        Count = (int)keys.Required("count", "1000").Whole(1, MaxCount);
        Seed = keys.Optional("seed", field => field.Whole(0, 1_000_000_000_000_000), 0);
        _name = keys.Optional("name", NamePattern, "{index:000000}");
        Labels = keys.Optional("labels", field => field.Choice<LabelFormat>(), LabelFormat.None);
        Classes = Labels == LabelFormat.Dcase
            ? ClassNames(keys.Required("classes", "[speech, bell]"))
            : keys.Optional("classes", ClassNames, []);
        Field scene = keys.Required("scene", "{sources: [...]}");
        Scene = scene.Element is MapElement ? scene : throw scene.Reject($"{scene.Shown} is not a scene; write the scene's keys under it.");
        Picks = [.. FileKeys.PicksIn(Scene).DistinctBy(pick => pick.Pattern)];

        var whole = (MapElement)root.Element;
        string canonical = ElementJson.Of(whole.With("count", null).With("$schema", null))!.ToJsonString();
        Identity = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(canonical)));
    }

    public string Text { get; }

    /// <summary>For messages only.</summary>
    public string FileName { get; }

    public int Count { get; }

    public long Seed { get; }

    public LabelFormat Labels { get; }

    /// <summary>For DCASE labels, in which a class's number is its index here.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>The same for recipes that differ only in their count, their comments and their layout.</summary>
    public string Identity { get; }

    internal Field Scene { get; }

    internal IReadOnlyList<Pick> Picks { get; }

    /// <summary>Null if the text has no `scene` key, and so is a plain scene.</summary>
    /// <exception cref="InputException">With every problem found, one a line.</exception>
    public static Recipe? TryRead(string text, string fileName)
    {
        if (!text.Contains("scene", StringComparison.OrdinalIgnoreCase)
            || DocumentParser.Parse(text, fileName) is not MapElement root
            || root["scene"] is null)
        {
            return null;
        }

        var problems = new Problems(fileName);
        Recipe? recipe = new Field(root, root.Line, "", problems).Attempt<Recipe?>(field => new Recipe(text, fileName, field), null);
        return recipe is not null && problems.Count == 0 ? recipe : throw problems.Report();
    }

    public string NameOf(int index) =>
        IndexField().Replace(_name, field => index.ToString(field.Groups[1].Value, CultureInfo.InvariantCulture));

    /// <summary>A dot would end a clip's key in a shard, and the rest are not safe in a file's name.</summary>
    private static string NamePattern(Field field)
    {
        string pattern = field.Text("a name");
        string rest = IndexField().Replace(pattern, "");
        return rest == pattern
                ? throw field.Reject("each clip needs a name of its own; put {index} or {index:0000} into this, and quote it.")
            : pattern.Length > MaxNameLength || !rest.All(c => char.IsLetterOrDigit(c) || c is '_' or '-' or '+' or ' ')
                ? throw field.Reject($"beside {{index}}, a name has up to {MaxNameLength} letters, digits, spaces, `_`, `-` and `+`.")
            : pattern;
    }

    private static string[] ClassNames(Field list)
    {
        string[] names = Array.ConvertAll(list.Items("[speech, bell]"), item => item.Text("a class"));
        return names.Distinct().Count() == names.Length ? names : throw list.Reject("a class is listed twice; keep one of the two.");
    }

    [GeneratedRegex(@"\{index(?::(0+))?\}")]
    private static partial Regex IndexField();
}
