using System.CommandLine;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Cli.Local;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client.Contracts;
using RenderFarm.Formats;
using RenderFarm.Jobs;

namespace RenderFarm.Cli.Commands;

internal static class ValidateCommand
{
    public static Command Create()
    {
        Argument<string[]> scenes = CommonOptions.Scenes();
        Option<double?> segment = CommonOptions.Segment();
        Option<bool> json = CommonOptions.Json();
        var command = new Command("validate", "Report every problem in scenes or recipes, or else what rendering them would involve.")
        {
            scenes, segment, json,
        };
        command.SetAction(async (call, cancellation) =>
        {
            string[] paths = SceneArguments.Expand(call.GetRequiredValue(scenes));
            var reports = new List<object>();
            int status = await SceneArguments.ForEachAsync(paths, i =>
            {
                cancellation.ThrowIfCancellationRequested();
                try
                {
                    using RecipeFile? recipe = RecipeFile.TryOpen(paths[i]);
                    reports.Add(recipe is null
                        ? OfScene(paths[i], call.GetValue(segment), call.GetValue(json))
                        : OfRecipe(recipe, call.GetValue(json), cancellation));
                }
                catch (InputException error)
                {
                    reports.Add(new { Scene = paths[i], Valid = false, Problems = error.Message.Split('\n') });
                    throw;
                }

                return Task.CompletedTask;
            });
            if (call.GetValue(json))
            {
                Output.Json(reports);
            }

            return status;
        });
        return command;
    }

    private static Summary OfScene(string path, double? segmentSeconds, bool asJson)
    {
        using var file = new SceneFile(path);
        Summary summary = Summary.Of(path, file.Scene, segmentSeconds) with { Warnings = file.Warnings };
        if (!asJson)
        {
            Print(summary);
        }

        return summary;
    }

    private static RecipeSummary OfRecipe(RecipeFile recipe, bool asJson, CancellationToken cancellation)
    {
        var summary = RecipeSummary.Of(recipe, cancellation);
        foreach (string warning in summary.Warnings)
        {
            Output.Warning(warning);
        }

        if (!asJson)
        {
            summary.Print();
        }

        return summary;
    }

    private static void Print(Summary summary)
    {
        static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

        Output.Result($"{summary.Scene}: valid");
        Output.Result($"  duration  {summary.Duration:0.00} s, {summary.Layout} at {summary.SampleRate} Hz");
        foreach (OutputLine output in summary.Outputs)
        {
            Output.Result(
                $"  output    {output.Name}: {output.Layout}, {Count(output.Files.Count, "file")} of {Count(output.Channels, "channel")}");
        }

        Output.Result(
            $"  paths     {summary.Paths} from {Count(summary.Sources, "source")}{(summary.Candidates > 0 ? " at the start" : "")}");
        if (summary.Room is { } room)
        {
            string search = summary.Candidates > 0 ? $"; about {summary.Candidates} candidates in each search" : "";
            Output.Result($"  room      {room.Volume:0.#} m³ within {room.Area:0.#} m² of {room.Surfaces} surfaces{search}");
            PrintModel(room);
        }

        Output.Result(summary.Rt60 is null
            ? "  RT60      no tail"
            : $"  RT60      {string.Join(' ', summary.Rt60.Select(seconds => $"{seconds:0.00}"))} s, in octaves from 125 Hz to 16 kHz");
        Output.Result(
            $"  tasks     {summary.Tasks}, "
            + $"over {Count(summary.Segments, "segment")} of {summary.SegmentSeconds:0.###} s and {Count(summary.Groups, "source group")}");
        Output.Result($"  cost      {summary.PathSeconds:0} path-seconds, "
            + $"roughly {Math.Ceiling(summary.PathSeconds / JobCost.PathSecondsPerCore)} s on one core");
    }

    private static void PrintModel(RoomSummary room)
    {
        if (room.MirroringSurfaces is { } mirroring)
        {
            string which = mirroring == room.Surfaces ? "every surface" : $"the {mirroring} largest flat surfaces that reflect";
            Output.Result($"  images    to order {room.ReflectionOrder}, from {which}");
        }

        if (room.OpenArea > 0)
        {
            Output.Result(
                $"  openings  {room.OpenArea:0.#} m², through which {100 * room.EscapedShare:0.#}% of the sound escapes at each bounce");
        }
    }

    private sealed record RoomSummary(
        double Volume, double Area, int Surfaces, double OpenArea, double EscapedShare, int ReflectionOrder, int? MirroringSurfaces)
    {
        public static RoomSummary Of(Room room, RenderCost cost) => new(
            room.Shape.Volume,
            room.Shape.Area,
            room.Shape.Surfaces.Count(surface => surface.Area > 0),
            room.Shape.OpenArea,
            room.Shape.OpenArea / room.Shape.Area,
            room.ReflectionOrder,
            cost.MirroringSurfaces);
    }

    private sealed record OutputLine(string Name, string Layout, int Channels, IReadOnlyList<string> Files);

    private sealed record Summary(
        string Scene, bool Valid, double Duration, int SampleRate, string Layout, int Sources, long Paths, double[]? Rt60,
        long Tasks, int Segments, double SegmentSeconds, int Groups, RoomSummary? Room, int Candidates, double PathSeconds)
    {
        public IReadOnlyList<string> Warnings { get; init; } = [];

        /// <summary>The named ones.</summary>
        public IReadOnlyList<OutputLine> Outputs { get; init; } = [];

        /// <summary>The room and the paths are as the first output's listener has them.</summary>
        public static Summary Of(string path, Scene whole, double? segmentSeconds)
        {
            JobPlan plan = JobPlanner.PlanForFarm(whole, segmentSeconds);
            BusLayout layout = BusLayout.Of(whole);
            ILookup<int, string> files = layout.Files.ToLookup(file => file.Output, file => file.Path);
            Scene scene = whole.AllOutputs[0].Listener is { } own ? whole with { Listener = own } : whole;
            var cost = RenderCost.Of(scene);
            var table = new PathTable(scene);
            return new Summary(
                path,
                Valid: true,
                (double)scene.Frames / scene.SampleRate,
                scene.SampleRate,
                scene.Output.Layout.Word(),
                scene.Sources.Count,
                scene.Sources.Where(source => !source.IsDiffuse)
                    .Sum(source => (long)(cost.Candidates > 0 ? table.At(source, 0).Count : cost.Paths)),
                DecayTime.Of(scene) is { } rt60 ? [.. BandCurve.OctaveBands.Select(rt60.At)] : null,
                plan.TaskCount,
                plan.Segments,
                (double)plan.BlocksPerSegment * new BlockGrid(scene).BlockLength / scene.SampleRate,
                plan.Groups,
                scene.Room is { } room ? RoomSummary.Of(room, cost) : null,
                cost.Candidates,
                JobCost.Of(whole).PathSeconds)
            {
                Outputs = [.. (whole.HasNamedOutputs ? whole.Outputs : []).Select((output, i) =>
                    new OutputLine(output.Name, output.Format.Layout.Word(), output.Format.Channels, [.. files[i]]))],
            };
        }
    }
}
