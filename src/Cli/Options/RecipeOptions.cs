using System.CommandLine;
using System.Globalization;
using RenderFarm.Formats;
using RenderFarm.Jobs.Datasets;

namespace RenderFarm.Cli.Options;

/// <summary>What `render` and `submit` take for a recipe, and for a batch of plain scenes.</summary>
internal sealed class RecipeOptions
{
    public RecipeOptions() => Range.CustomParser = result =>
    {
        string text = result.Tokens[0].Value;
        static int? Index(string digits, int ifEmpty) =>
            digits == "" ? ifEmpty : int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int index) ? index : null;
        if (text.Split(':') is [var from, var to] && Index(from, 0) is { } first && Index(to, int.MaxValue) is { } end && first < end)
        {
            return new ClipRange(first, end);
        }

        result.AddError($"--range: `{text}` is not a range of clips; write it as 0:1000, which ends before clip 1000.");
        return null;
    };

    public Option<ClipRange?> Range { get; } = new("--range")
    {
        Description = "Of a recipe, only the clips from A up to but not including B.",
        HelpName = "A:B",
    };

    public Option<int?> ShardSize { get; } = CommonOptions.Whole(
        "--shard-size", "N", 1, 1_000_000, "Of a recipe, write WebDataset shards of this many clips in place of loose files.");

    public Option<bool> Resume { get; } = new("--resume")
    {
        Description = "Skip each scene whose result is newer than the scene and all its files. A recipe always resumes.",
    };

    /// <summary>Refuses options that the input has no use for, which would otherwise be dropped in silence.</summary>
    public static void RequireUnused(ParseResult call, string because, params Option[] options)
    {
        if (options.FirstOrDefault(option => call.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new InputException($"{given.Name} {because}; leave it out.");
        }
    }

    public void RequireNoneForScenes(ParseResult call) => RequireUnused(call, "is for a recipe, given alone", Range, ShardSize);
}
