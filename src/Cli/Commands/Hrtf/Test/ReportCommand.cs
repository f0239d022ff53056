using System.CommandLine;
using RenderFarm.Cli.Local;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats;
using RenderFarm.Reports.Answers;
using RenderFarm.Reports.Listening;

namespace RenderFarm.Cli.Commands.Hrtf.Test;

internal static class ReportCommand
{
    public static Command Create()
    {
        var files = new Argument<string[]>("ANSWERS")
        {
            Description = "CSV files that the tests wrote, or folders of them.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = new Option<string?>("--output", "-o") { Description = "Also write a page with the pictures.", HelpName = "HTML" };
        Option<string?> plot = CommonOptions.Plot("the answers on their circles");
        Option<bool> json = CommonOptions.Json();
        var command = new Command("report", "Score the answers of one listener or many, and rank the sets.") { files, output, plot, json };
        command.SetAction(async (call, cancel) =>
        {
            List<SavedAnswer> answers =
                await Task.Run(() => AnswerFiles.Read(call.GetRequiredValue(files), Output.Warning), cancel).WaitAsync(cancel);
            var results = ListeningResults.Of(answers);
            if (call.GetValue(plot) is { } picture)
            {
                string[] sets = [.. results.Localization.Select(score => score.Set)];
                OutputPaths.WriteText(picture, ".svg", () => sets is []
                    ? throw new InputException($"--plot {picture}: it draws localisation answers, and there are none; use -o for a page.")
                    : AnswerCircles.Svg(answers, sets));
            }

            if (call.GetValue(output) is { } page)
            {
                OutputPaths.WriteText(page, ".html", () => ListeningReport.Html(answers, results));
            }

            cancel.ThrowIfCancellationRequested();
            ListeningSummary.Print(results, call.GetValue(json));
        });
        return command;
    }
}
