using System.CommandLine;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Cli.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("SCENE") { Description = "The YAML file to write.", DefaultValueFactory = _ => "scene.yaml" };
        var command = new Command(
            "init", "Write a commented scene to start from, and beside it the schema that lets an editor complete its keys.") { file };
        command.SetAction(call =>
        {
            string path = call.GetRequiredValue(file);
            if (Path.Exists(path))
            {
                throw new InputException($"{path}: there is something here already; name a new file.");
            }

            using var starter = new StreamReader(typeof(InitCommand).Assembly.GetManifestResourceStream("starter.yaml")!);
            OutputPaths.WriteText(path, path.EndsWith(".yml", StringComparison.OrdinalIgnoreCase) ? ".yml" : ".yaml", starter.ReadToEnd);
            OutputPaths.WriteText(Path.Combine(Path.GetDirectoryName(path)!, SceneSchema.FileName), ".json", () => SceneSchema.Json);
            Output.Result($"Wrote {path} and {SceneSchema.FileName}. Next: renderfarm render {path}");
        });
        return command;
    }
}
