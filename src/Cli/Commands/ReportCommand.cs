using System.CommandLine;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Cli.Local;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Jobs;
using RenderFarm.Reports.Scenes;

namespace RenderFarm.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create()
    {
        Argument<string> scene = CommonOptions.Scene();
        Option<string?> heardAt = CommonOptions.For();
        var output = new Option<string?>("--output", "-o")
        {
            Description = "The HTML file to write. Default: the scene's name, in the current folder.",
            HelpName = "OUT",
        };
        Option<string?> source = CommonOptions.Source();
        Option<double?> time = CommonOptions.Time();
        source.Description = "The source whose paths and response are shown. Default: the first.";
        time.Description = "The instant in scene time. Default: halfway through that source's sound.";
        var command = new Command("report", "Write one page about a scene's geometry, response and sound, or about a recipe's draws.")
        {
            scene, output, heardAt, source, time,
        };
        command.SetAction((call, cancellation) =>
        {
            string name = call.GetRequiredValue(scene), path = call.GetValue(output) ?? Path.GetFileNameWithoutExtension(name) + ".html";
            using RecipeFile? recipe = RecipeFile.TryOpen(name);
            if (recipe is not null)
            {
                RecipeOptions.RequireUnused(call, "is for a scene, and this is a recipe", heardAt, source, time);
                OutputPaths.WriteText(path, ".html", () => RecipePage.Html(recipe, cancellation));
                Output.Result(path);
                return Task.CompletedTask;
            }

            using var file = new SceneFile(name);
            file.Files.RequireNotAnInput(path);
            SceneOutput chosen = file.OutputNamed(call.GetValue(heardAt));
            Scene heard = LocalRenderer.WithLevelsMet(file.Scene, cancellation).HeardAt(chosen);
            Source shown = file.Source(heard, call.GetValue(source) ?? heard.Sources.FirstOrDefault(each => !each.IsDiffuse)?.Name);
            string title = chosen.Name == "" ? Path.GetFileName(name) : $"{Path.GetFileName(name)}: {chosen.Name}";
            double end = Math.Min(shown.End, file.Scene.Duration),
                instant = file.Time(call.GetValue(time) ?? (Math.Min(shown.Start, end) + end) / 2);
            OutputPaths.WriteText(path, ".html", () => SceneReport.Html(heard, title, shown, instant, cancellation));
            Output.Result(path);
            return Task.CompletedTask;
        });
        return command;
    }
}
