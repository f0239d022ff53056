using System.CommandLine;
using System.Globalization;
using System.Numerics;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Cli.Options;

/// <summary>Options and arguments that mean the same in every command that has them.</summary>
internal static class CommonOptions
{
    public const int MaxThreads = 4096;

    public static Option<bool> Json() => new("--json") { Description = "Print JSON." };

    public static Option<string> Output(string description) => new("--output", "-o")
    {
        Description = description,
        HelpName = "OUT",
        Required = true,
    };

    public static Option<string?> Plot(string subject) => new("--plot")
    {
        Description = $"Also draw {subject} in this SVG file.",
        HelpName = "SVG",
    };

    public static Argument<string> Scene() => new("SCENE") { Description = "A scene file, in YAML or JSON." };

    public static Argument<string[]> Scenes() => new("SCENE")
    {
        Description = "Scene files in YAML or JSON, or folders of them.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static Option<double?> Segment() => Number(
        "--segment", "SECONDS", 1e-6, 1e9,
        "The length of the pieces that the work is cut into, rounded up to whole blocks. It never changes the result.");

    public static Option<double?> Time() => Number("--time", "SECONDS", 0, SceneLimits.Seconds, "The instant in scene time. Default: 0.");

    public static Option<string?> Source() => new("--source")
    {
        Description = "The source's name. Needed if the scene has several.",
        HelpName = "NAME",
    };

    public static Option<string?> For() => new("--for")
    {
        Description = "The one of the scene's `outputs` whose listener, layout, sources and part are meant. Default: the first.",
        HelpName = "OUTPUT",
    };

    public static Option<int?> Threads() =>
        Whole("--threads", "N", 1, MaxThreads, "How many threads render. It never changes the result. Default: one for each core.");

    public static Option<int?> Whole(string name, string unit, int min, int max, string description) =>
        Ranged(name, unit, min, max, description, "a whole number");

    public static Option<double?> Number(string name, string unit, double min, double max, string description) =>
        Ranged(name, unit, min, max, description, "a number");

    private static Option<T?> Ranged<T>(string name, string unit, T min, T max, string description, string kind)
        where T : struct, INumber<T>
    {
        var option = new Option<T?>(name) { Description = description, HelpName = unit };
        option.CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (!T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T value) || !(value >= min && value <= max))
            {
                result.AddError($"{name}: `{text}` is not {kind} from {min:0.######} to {max:0.######}.");
            }

            return value;
        };
        return option;
    }
}
