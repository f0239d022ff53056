using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Reverb;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Formats.Scenes;

internal static class RoomReader
{
    private static readonly BandCurve DefaultAbsorption = BandCurve.Flat(0.2);

    public static Room Read(Field field, Air air)
    {
        Section room = field.Section("shoebox", "materials", "reflectionOrder", "reverb");
        int order = (int)room.Optional("reflectionOrder", value => value.Whole(0, SceneLimits.ReflectionOrder), 3);
        Section? reverb = room.Optional<Section?>("reverb", value => value.Section("type", "rt60", "gain"), null);
        bool hasTail = reverb?.Optional("type", type => type.Word("fdn", "none"), "fdn") != "none";
        double gain = reverb?.Optional("gain", Quantities.Gain, 0) ?? 0;
        (BandCurve? rt60, DecayFormula formula) = reverb?.Optional("rt60", Rt60, default) ?? default;

        var shape = new Shoebox(room.Required("shoebox", "[10, 8, 4]").Triple(side => side.Number(0.1, SceneLimits.RoomMetres, "metres")));
        BandCurve everywhere = rt60 is null || room["materials"] is not null ? DefaultAbsorption : ReverberationTime.AbsorptionFor(rt60, shape, air);
        BandCurve[] plain = [.. shape.Surfaces.Select(_ => everywhere)];
        BandCurve[] absorption = room.Optional("materials", materials => SurfaceMaterials(materials, shape), plain);

        rt60 ??= ReverberationTime.Predict(shape, absorption, air, formula);
        if (hasTail && rt60.Max > SceneLimits.Rt60Seconds)
        {
            (room["materials"] ?? field).Report(
                $"sound would ring for over {SceneLimits.Rt60Seconds} s in this room; use more absorption, or set `reverb: {{rt60: ...}}` or `{{type: none}}`.");
        }

        return new Room(shape, absorption) { ReflectionOrder = order, Tail = hasTail && rt60.Max > 0 ? new Tail(rt60, gain) : null };
    }

    /// <summary>A name from the table, or absorption coefficients.</summary>
    private static BandCurve Material(Field field) => field.Node is ScalarNode && !field.IsNumber
        ? Materials.BuiltIn[field.Word([.. Materials.BuiltIn.Keys])]
        : field.Bands(value => value.Number(0, 1, "the share of energy absorbed"));

    private static (BandCurve?, DecayFormula) Rt60(Field field) => field.Node is ScalarNode && field.Scalar is [var first, ..] && char.IsLetter(first)
        ? (null, field.Choice<DecayFormula>())
        : (field.Bands(value => value.Number(0.02, SceneLimits.Rt60Seconds, "seconds")), DecayFormula.Eyring);

    /// <summary>A surface's own key wins over `walls`, and that over `default`. A material alone stands for all surfaces.</summary>
    private static BandCurve[] SurfaceMaterials(Field field, RoomShape shape)
    {
        if (field.Node is not MapNode)
        {
            return [.. Enumerable.Repeat(Material(field), shape.Surfaces.Count)];
        }

        Section materials = field.Section(["default", "walls", .. shape.Surfaces.Select(surface => surface.Name)]);
        BandCurve anywhere = materials.Optional("default", Material, DefaultAbsorption), walls = materials.Optional("walls", Material, anywhere);
        return [.. shape.Surfaces.Select(surface =>
            materials.Optional(surface.Name, Material, surface.Name.StartsWith("wall", StringComparison.Ordinal) ? walls : anywhere))];
    }
}
