using System.CommandLine;
using System.Globalization;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Cli;

/// <summary>Options and arguments that mean the same in every command that has them.</summary>
internal static class CommonOptions
{
    public const int MostThreads = 4096;

    public static Option<bool> Json() => new("--json") { Description = "Print JSON." };

    public static Argument<string> Scene() => new("SCENE") { Description = "A scene file, in YAML or JSON." };

    public static Argument<string[]> Scenes() => new("SCENE")
    {
        Description = "Scene files in YAML or JSON, or folders of them.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static Option<double?> Segment() => Number(
        "--segment", "SECONDS", 1e-6, 1e9, "The length of the pieces that the work is cut into, rounded up to whole blocks. It never changes the result.");

    public static Option<double?> Time() => Number("--time", "SECONDS", 0, SceneLimits.Seconds, "The instant in scene time. Default: 0.");

    public static Option<string?> Source() => new("--source")
    {
        Description = "The source's name. Needed if the scene has several.",
        HelpName = "NAME",
    };

    public static Option<int> Threads() => new("--threads")
    {
        Description = "How many threads render. It never changes the result.",
        HelpName = "N",
        DefaultValueFactory = _ => Environment.ProcessorCount,
        CustomParser = result =>
        {
            if (!int.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out int threads) || threads is < 1 or > MostThreads)
            {
                result.AddError($"--threads: `{result.Tokens[0].Value}` is not a whole number from 1 to {MostThreads}.");
            }

            return threads;
        },
    };

    public static Option<double?> Number(string name, string unit, double least, double most, string description) => new(name)
    {
        Description = description,
        HelpName = unit,
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) || !(value >= least && value <= most))
            {
                result.AddError($"{name}: `{text}` is not a number from {least:0.######} to {most:0}.");
            }

            return value;
        },
    };
}
