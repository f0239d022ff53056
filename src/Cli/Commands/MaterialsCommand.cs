using System.CommandLine;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;

namespace RenderFarm.Cli.Commands;

internal static class MaterialsCommand
{
    private const string Description =
        "List the built-in materials, with the share of energy that each absorbs in each octave, and its scattering at 1 kHz.";

    public static Command Create()
    {
        Option<bool> json = CommonOptions.Json();
        var command = new Command("materials", Description)
        {
            json,
        };
        command.SetAction(call =>
        {
            var materials = Materials.BuiltIn.Select(material => new
            {
                Name = material.Key,
                Absorption = BandCurve.OctaveBands.Select(material.Value.At),
                Scattering = BandCurve.OctaveBands.Select(Materials.Scattering[material.Key].At),
            });
            if (call.GetValue(json))
            {
                Output.Json(materials);
                return;
            }

            Output.Table(
                ["NAME", .. BandCurve.OctaveBands.Select(centre => centre < 1000 ? $"{centre}" : $"{centre / 1000}k"), "SCATTERING"],
                materials.Select(material => material.Absorption
                    .Append(Materials.Scattering[material.Name].At(1000))
                    .Select(share => $"{share:0.00}")
                    .Prepend(material.Name)
                    .ToArray()));
        });
        return command;
    }
}
