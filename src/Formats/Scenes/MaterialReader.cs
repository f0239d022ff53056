using System.Text.RegularExpressions;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Documents;
using RenderFarm.Formats.Meshes;

namespace RenderFarm.Formats.Scenes;

/// <summary>A surface's material, as a scene gives it.</summary>
/// <param name="TypicalScattering">Its table's figure, or the usual one; `room.scattering` comes before this.</param>
/// <param name="OwnScattering">What its own key states, which comes before `room.scattering`.</param>
internal sealed record Material(BandCurve Absorption, BandCurve TypicalScattering, BandCurve? OwnScattering = null)
{
    public static Material BuiltIn(string name) => new(Materials.BuiltIn[name], Materials.Scattering[name]);
}

/// <summary>Reads a room's `materials`, and gives each surface its own.</summary>
internal sealed partial class MaterialReader(Field? materials)
{
    private static readonly Material Default = new(BandCurve.Flat(0.2), Room.UsualScattering);
    private static readonly string[] GeneralKeys = ["default", "walls", "floor", "ceiling"];

    private readonly HashSet<string> _keys =
        new((materials?.Element as MapElement)?.Entries.Select(entry => entry.Key) ?? [], StringComparer.OrdinalIgnoreCase);

    /// <summary>All names in a model. Each is a key, though the listener's air may touch nothing of that name.</summary>
    private readonly List<string> _modelNames = [];

    /// <summary>Modelling programs number the copies of a name, as in "Curtain.001".</summary>
    [GeneratedRegex(@"[\s._-]*[0-9]+$")]
    private static partial Regex CopyNumber { get; }

    /// <summary>A model may have a surface that is called `absorption`, whose key is then that surface's.</summary>
    private bool IsOneForAll => materials is { Element: ListElement or ScalarElement { Text: not "" } }
        || (_keys.Contains("absorption") && !_modelNames.Contains("absorption", StringComparer.OrdinalIgnoreCase));

    /// <summary>A name from the table, or absorption coefficients.</summary>
    public static Material Plain(Field field) => field.IsWord
        ? Material.BuiltIn(field.Word([.. Materials.BuiltIn.Keys]))
        : new Material(field.Bands(value => value.Number(PhysicalRange.Absorption, "the share of energy absorbed")), Room.UsualScattering);

    public static BandCurve Scattering(Field field) =>
        field.Bands(value => value.Number(PhysicalRange.Scattering, "the share of reflected energy scattered"));

    /// <summary>Notes a model's names, and returns the one group that may decide these faces' material, if any.</summary>
    public string? ChooseGroup(FaceNames names)
    {
        _modelNames.AddRange([.. names.Groups, names.Material ?? GeneralKeys[0]]);
        if (materials?.Element is ListElement or ScalarElement || (names.Material is { } material && _keys.Contains(material)))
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
    public Material[] Of(RoomShape shape)
    {
        if (IsOneForAll)
        {
            return [.. Enumerable.Repeat(materials!.Attempt(Read, Default), shape.Surfaces.Count)];
        }

        string[] keys = [.. GeneralKeys[..2].Union(shape.Surfaces.Select(surface => surface.Name)).Union(_modelNames).Union(GeneralKeys)];
        Section? section = materials?.Section(keys);
        Dictionary<string, Material?> given = _keys.ToDictionary(
            key => key, key => section?.Optional<Material?>(key, Read, null), StringComparer.OrdinalIgnoreCase);
        Material? Given(string? key) => key is null ? null : given.GetValueOrDefault(key);

        // A surface has a group only if its material has no key, so the group comes first.
        return [.. shape.Surfaces.Select(surface => Given(surface.Group) ?? Given(surface.Name) ?? Overriding(surface.Name)
            ?? Given(surface.Kind) ?? Given("default")
            ?? BuiltInCalled(surface.Name) ?? BuiltInCalled(surface.Group) ?? Default)];
    }

    /// <summary>A plain material, or a map that gives one its scattering. A map of frequencies has numbers for keys.</summary>
    private static Material Read(Field field)
    {
        if (field.Element is not MapElement { Entries: [{ Key: [var first, ..] }, ..] } || !char.IsLetter(first))
        {
            return Plain(field);
        }

        Section parts = field.Section("absorption", "scattering");
        BandCurve? scattering = parts.Optional<BandCurve?>("scattering", Scattering, null);
        return Plain(parts.Required("absorption", "0.2")) with { OwnScattering = scattering };
    }

    private static Material? Overriding(string name) =>
        name.ToLowerInvariant() is var lower && Materials.OverridingNames.Contains(lower) ? Material.BuiltIn(lower) : null;

    private static Material? BuiltInCalled(string? name)
    {
        string spelt = CopyNumber.Replace(name ?? "", "").ToLowerInvariant().Replace('_', '-').Replace(' ', '-');
        return Materials.BuiltIn.ContainsKey(spelt) ? Material.BuiltIn(spelt) : null;
    }
}
