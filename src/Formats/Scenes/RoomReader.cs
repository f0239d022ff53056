using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Reverb;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Formats.Scenes;

internal static class RoomReader
{
    private static readonly BandCurve DefaultAbsorption = BandCurve.Flat(0.2);

    public static Room Read(Field field, Air air, ISceneFiles files)
    {
        Section room = field.Section("shoebox", "floorPlan", "height", "mesh", "materials", "reflectionOrder", "reverb", "diffraction");
        bool diffraction = room.Optional("diffraction", value => value.Flag(), true);
        int order = (int)room.Optional("reflectionOrder", value => value.Whole(0, SceneLimits.ReflectionOrder), 3);
        Section? reverb = room.Optional<Section?>("reverb", value => value.Section("type", "rt60", "gain"), null);
        string type = reverb?.Optional("type", value => value.Word("fdn", "schroeder", "none"), "fdn") ?? "fdn";
        double gain = reverb?.Optional("gain", Quantities.Gain, 0) ?? 0;
        (BandCurve? rt60, DecayFormula formula) = reverb?.Optional("rt60", Rt60, default) ?? default;

        RoomShape shape = ShapeReader.Read(room, files);
        BandCurve[] absorption = rt60 is not null && room["materials"] is null
            ? [.. Enumerable.Repeat(ReverberationTime.AbsorptionFor(rt60, shape, air), shape.Surfaces.Count)]
            : SurfaceMaterials(room["materials"], shape);

        rt60 ??= ReverberationTime.Predict(shape, absorption, air, formula);
        if (type != "none" && rt60.Max > SceneLimits.Rt60Seconds)
        {
            (room["materials"] ?? field).Report(
                $"sound would ring for over {SceneLimits.Rt60Seconds} s in this room; "
                + $"use more absorption, or set `reverb: {{rt60: ...}}` or `{{type: none}}`.");
        }

        var result = new Room(shape, absorption)
        {
            ReflectionOrder = order,
            Diffraction = diffraction,
            Tail = type != "none" && rt60.Max > 0 ? new Tail(rt60, gain, type == "fdn" ? TailType.Fdn : TailType.Schroeder) : null,
        };
        if (RenderCost.AffordableOrder(result) is var affordable && affordable < order)
        {
            (room["reflectionOrder"] ?? field).Report(
                $"with {shape.Surfaces.Count} surfaces, order {order} has too many reflections to search; "
                + $"set `reflectionOrder: {affordable}`, and the tail will supply the rest.");
        }

        return result;
    }

    /// <summary>A name from the table, or absorption coefficients.</summary>
    public static BandCurve Material(Field field) => field.IsWord
        ? Materials.BuiltIn[field.Word([.. Materials.BuiltIn.Keys])]
        : field.Bands(value => value.Number(PhysicalRange.Absorption, "the share of energy absorbed"));

    private static (BandCurve?, DecayFormula) Rt60(Field field) => field.Scalar is [var first, ..] && char.IsLetter(first)
        ? (null, field.Choice<DecayFormula>())
        : (field.Bands(value => value.Number(0.02, SceneLimits.Rt60Seconds, "seconds")), DecayFormula.Eyring);

    /// <summary>
    /// A surface takes the first of: its own key, the built-in material that it is named after, the key for its kind,
    /// and `default`. A material in place of the map stands for all surfaces.
    /// </summary>
    private static BandCurve[] SurfaceMaterials(Field? field, RoomShape shape)
    {
        if (field is { Element: ListElement or ScalarElement { Text: not "" } })
        {
            return [.. Enumerable.Repeat(field.Attempt(Material, DefaultAbsorption), shape.Surfaces.Count)];
        }

        string[] keys = [.. shape.Surfaces.Select(surface => surface.Name).Prepend("walls").Prepend("default").Union(["floor", "ceiling"])];
        Section? materials = field?.Section(keys);
        Dictionary<string, BandCurve?> given = keys.ToDictionary(key => key, key => materials?.Optional<BandCurve?>(key, Material, null));
        return [.. shape.Surfaces.Select(surface => given[surface.Name]
            ?? Materials.BuiltIn.GetValueOrDefault(surface.Name.ToLowerInvariant())
                ?? given[surface.Kind] ?? given["default"] ?? DefaultAbsorption)];
    }
}
