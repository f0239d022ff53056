using System.CommandLine;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Studio.Editor;

namespace RenderFarm.Cli.Commands;

internal static class StudioCommand
{
    public static Command Create()
    {
        Argument<string> scene = CommonOptions.Scene();
        scene.Description = "The scene to edit, in YAML or JSON.";
        var page = new PageOptions();
        Command command = page.AddTo(new Command("studio", "Edit a scene in a browser, and hear it as it changes.") { scene });
        command.SetAction(async (call, cancellation) =>
        {
            await using StudioServer studio = await StudioServer.StartAsync(call.GetRequiredValue(scene), page.Read(call), Output.Error);
            Output.Result(studio.Url.AbsoluteUri);
            Output.Error("Open that address in a browser. Ctrl+C stops the studio; only Save in the page writes the scene.");
            try
            {
                await Task.Run(() => studio.WarmUp(cancellation), cancellation).WaitAsync(cancellation);
                await Task.Delay(Timeout.Infinite, cancellation);
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                // This is how the studio is meant to end.
            }
        });
        return command;
    }
}
