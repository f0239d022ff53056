using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Formats.Scenes;

internal static class OutdoorReader
{
    public static Outdoor Read(Field field)
    {
        Section outdoor = field.Section("ground", "medium");
        return new Outdoor(
            outdoor.Optional("ground", Ground, SoftGround.BuiltIn["grass"]), outdoor.Optional("medium", Medium, Outdoor.Media["clear"]));
    }

    private static BandCurve Medium(Field field) => field.IsWord
        ? Outdoor.Media[field.Word([.. Outdoor.Media.Keys])]
        : field.Bands(value => value.Number(0, 1000, "decibels for each 100 m"));

    private static Ground? Ground(Field field)
    {
        if (field.Element is MapElement { Entries: [{ Key: [var first, ..] }, ..] } && char.IsLetter(first))
        {
            return new SoftGround(field.Section("flowResistivity").Required("flowResistivity", "200").Number(1, 1_000_000, "kPa s/m²"));
        }

        return (field.IsWord ? field.Word(["rigid", "none", .. SoftGround.BuiltIn.Keys, .. Materials.BuiltIn.Keys]) : "") switch
        {
            "none" => null,
            "rigid" => HardGround.Rigid,
            var name when SoftGround.BuiltIn.TryGetValue(name, out SoftGround? soft) => soft,
            _ => new HardGround(MaterialReader.Plain(field).Absorption),
        };
    }
}
