using System.Text.RegularExpressions;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Documents;
using RenderFarm.Formats.Meshes;

namespace RenderFarm.Formats.Scenes;

/// <summary>Reads a room's `materials`, and gives each surface its own.</summary>
internal sealed partial class MaterialReader(Field? materials)
{
    private static readonly BandCurve DefaultAbsorption = BandCurve.Flat(0.2);
    private static readonly string[] GeneralKeys = ["default", "walls", "floor", "ceiling"];

    private readonly HashSet<string> _keys =
        new((materials?.Element as MapElement)?.Entries.Select(entry => entry.Key) ?? [], StringComparer.OrdinalIgnoreCase);

    /// <summary>All names in a model. Each is a key, though the listener's air may touch nothing of that name.</summary>
    private readonly List<string> _modelNames = [];

    /// <summary>Modelling programs number the copies of a name, as in "Curtain.001".</summary>
    [GeneratedRegex(@"[\s._-]*[0-9]+$")]
    private static partial Regex CopyNumber { get; }

    private bool IsOneForAll => materials is { Element: ListElement or ScalarElement { Text: not "" } };

    /// <summary>A name from the table, or absorption coefficients.</summary>
    public static BandCurve Material(Field field) => field.IsWord
        ? Materials.BuiltIn[field.Word([.. Materials.BuiltIn.Keys])]
        : field.Bands(value => value.Number(PhysicalRange.Absorption, "the share of energy absorbed"));

    /// <summary>Notes a model's names, and returns the one group that may decide these faces' material, if any.</summary>
    public string? ChooseGroup(FaceNames names)
    {
        _modelNames.AddRange([.. names.Groups, names.Material ?? GeneralKeys[0]]);
        if (IsOneForAll || (names.Material is { } material && _keys.Contains(material)))
        {
            return null;
        }

        // The general keys go by the way that a face looks, and not by what its group happens to be called.
        return names.Groups.FirstOrDefault(group => _keys.Contains(group) && !GeneralKeys.Contains(group, StringComparer.OrdinalIgnoreCase))
            ?? (_keys.Contains("default") ? null : names.Groups.FirstOrDefault(group => BuiltInCalled(group) is not null));
    }

    /// <summary>
    /// A surface takes the first of: the key for its name, that for its group, an overriding built-in material of its name, the key
    /// for its kind, `default`, and any built-in material of its name or its group. A material in place of the map stands for all.
    /// </summary>
    public BandCurve[] Absorption(RoomShape shape)
    {
        if (IsOneForAll)
        {
            return [.. Enumerable.Repeat(materials!.Attempt(Material, DefaultAbsorption), shape.Surfaces.Count)];
        }

        string[] keys = [.. GeneralKeys[..2].Union(shape.Surfaces.Select(surface => surface.Name)).Union(_modelNames).Union(GeneralKeys)];
        Section? section = materials?.Section(keys);
        Dictionary<string, BandCurve?> given = _keys.ToDictionary(
            key => key, key => section?.Optional<BandCurve?>(key, Material, null), StringComparer.OrdinalIgnoreCase);
        BandCurve? Given(string? key) => key is null ? null : given.GetValueOrDefault(key);

        // A surface has a group only if its material has no key, so the group comes first.
        return [.. shape.Surfaces.Select(surface => Given(surface.Group) ?? Given(surface.Name) ?? Overriding(surface.Name)
            ?? Given(surface.Kind) ?? Given("default")
            ?? BuiltInCalled(surface.Name) ?? BuiltInCalled(surface.Group) ?? DefaultAbsorption)];
    }

    private static BandCurve? Overriding(string name) =>
        name.ToLowerInvariant() is var lower && Materials.OverridingNames.Contains(lower) ? Materials.BuiltIn[lower] : null;

    private static BandCurve? BuiltInCalled(string? name) => name is null
        ? null
        : Materials.BuiltIn.GetValueOrDefault(CopyNumber.Replace(name, "").ToLowerInvariant().Replace('_', '-').Replace(' ', '-'));
}
