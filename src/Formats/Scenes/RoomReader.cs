using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Reverb;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Formats.Scenes;

internal static class RoomReader
{
    public static Section Keys(Field room) =>
        room.Section("shoebox", "floorPlan", "height", "mesh", "materials", "scattering", "reflectionOrder", "reverb", "diffraction");

    /// <param name="listener">Where the listener starts and then goes; empty if the scene does not say.</param>
    public static Room Read(Field field, Air air, ISceneFiles files, IReadOnlyList<Vec3> listener)
    {
        Section room = Keys(field);
        bool diffraction = room.Optional("diffraction", value => value.Flag(), true);
        int order = (int)room.Optional("reflectionOrder", value => value.Whole(0, SceneLimits.ReflectionOrder), Room.UsualReflectionOrder);
        Section? reverb = room.Optional<Section?>("reverb", value => value.Section("type", "rt60", "gain"), null);
        string type = reverb?.Optional("type", value => value.Word("fdn", "schroeder", "none"), "fdn") ?? "fdn";
        double gain = reverb?.Optional("gain", Quantities.Gain, 0) ?? 0;
        (BandCurve? rt60, DecayFormula? formula) = reverb?.Optional("rt60", Rt60, default) ?? default;
        bool isTraced = rt60 is null && formula is null;
        BandCurve? scattering = room.Optional<BandCurve?>("scattering", MaterialReader.Scattering, null);

        var materials = new MaterialReader(room["materials"]);
        RoomShape shape = ShapeReader.Read(room, files, materials, listener);
        Material[] surfaces = materials.Of(shape);
        BandCurve[] absorption = rt60 is not null && room["materials"] is null
            ? [.. Enumerable.Repeat(ReverberationTime.AbsorptionFor(rt60, shape, air), shape.Surfaces.Count)]
            : [.. surfaces.Select(surface => surface.Absorption)];

        rt60 ??= ReverberationTime.Predict(shape, absorption, air, formula ?? DecayFormula.Eyring);
        if (type != "none" && rt60.Max > SceneLimits.Rt60Seconds)
        {
            (room["materials"] ?? field).Report(
                $"sound would ring for over {SceneLimits.Rt60Seconds} s in this room; "
                + $"use more absorption, or set `reverb: {{rt60: ...}}` or `{{type: none}}`.");
        }

        var tail = new Tail(rt60, gain, type == "fdn" ? TailType.Fdn : TailType.Schroeder) { IsTraced = isTraced };
        var result = new Room(shape, absorption)
        {
            ReflectionOrder = order,
            Diffraction = diffraction,
            Scattering = [.. surfaces.Select(surface => surface.OwnScattering ?? scattering ?? surface.TypicalScattering)],
            Tail = type != "none" && rt60.Max > 0 ? tail : null,
        };
        return WithAffordableOrder(result, room["reflectionOrder"]);
    }

    /// <summary>The usual order is lowered to what the room can afford. One that was asked for is not.</summary>
    private static Room WithAffordableOrder(Room room, Field? statedOrder)
    {
        int affordable = RenderCost.AffordableOrder(room);
        if (affordable < room.ReflectionOrder)
        {
            statedOrder?.Report(
                $"with {room.Shape.Surfaces.Count} surfaces, order {room.ReflectionOrder} has too many reflections to search; "
                + $"set `reflectionOrder: {affordable}`, and the tail will supply the rest.");
        }

        return affordable < room.ReflectionOrder ? room with { ReflectionOrder = affordable } : room;
    }

    /// <summary>A stated time, or a formula, or neither if the room is to be traced.</summary>
    private static (BandCurve?, DecayFormula?) Rt60(Field field)
    {
        if (field.Scalar is not [var first, ..] || !char.IsLetter(first))
        {
            return (field.Bands(value => value.Number(0.02, SceneLimits.Rt60Seconds, "seconds")), null);
        }

        return field.Word("traced", "eyring", "sabine") == "traced" ? (null, null) : (null, field.Choice<DecayFormula>());
    }
}
