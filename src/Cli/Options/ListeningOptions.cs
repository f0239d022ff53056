using System.CommandLine;
using System.Security.Cryptography;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Formats;
using RenderFarm.Formats.Heads;
using RenderFarm.Formats.Scenes;
using RenderFarm.Reports.Answers;
using RenderFarm.Studio.Listening.Plans;
using RenderFarm.Studio.Listening.Stimuli;

namespace RenderFarm.Cli.Options;

/// <summary>What both listening tests take.</summary>
internal sealed class ListeningOptions(string usualSound, int usualPracticeTrials)
{
    /// <summary>A spreadsheet keeps every digit of a number this long.</summary>
    private const int MaxSeed = 999_999_999;

    private const int MaxSets = 50;
    private const int MaxListenerLength = 100;

    private readonly Argument<string[]> _sets = new("SET")
    {
        Description = "The sets: kemar, structural, .sofa files, or folders or ZIP archives of WAV files.",
        Arity = new ArgumentArity(1, MaxSets),
    };

    private readonly Option<string> _output = CommonOptions.Output("The CSV file for the answers. If it holds a run, that run carries on.");

    private readonly Option<string?> _listener = new("--listener")
    {
        Description = "The listener's name or code. Default: the name of the CSV file.",
        HelpName = "NAME",
    };

    private readonly Option<string?> _sound = new("--sound")
    {
        Description = $"Synthetic speech, bursts of pink noise, or a recording of up to 10 s. Default: {usualSound}.",
        HelpName = "speech|noise|FILE",
    };

    private readonly Option<string?> _headphones = new("--headphones")
    {
        Description = "The headphones' response, to be undone, as `hrtf headphones` takes it.",
        HelpName = "RESPONSE",
    };

    private readonly Option<string[]> _directions = new("--direction")
    {
        Description = "Test this direction, in degrees, in place of the usual ones. Give the option once for each.",
        HelpName = "AZIMUTH,ELEVATION",
    };

    private readonly Option<int?> _practice =
        CommonOptions.Whole("--practice", "N", 0, 1000, $"Trials that come first, with feedback. Default: {usualPracticeTrials}.");

    private readonly Option<int?> _seed =
        CommonOptions.Whole("--seed", "N", 0, MaxSeed, "Decides all that is random. Default: a new one, which is saved with the answers.");

    private readonly WordOption<HrirInterpolation> _interpolation = new("--interpolation", "As in a scene. Default: vbap.");

    private readonly WordOption<Equalization> _equalize =
        new("--equalize", "As in a scene. Default: auto, which is diffuse for kemar and none for the others.");

    public PageOptions Page { get; } = new();

    /// <param name="own">The options of the one test.</param>
    public void AddTo(Command command, params Option[] own)
    {
        Option[] options = [_output, _listener, _sound, _headphones, _practice, _seed, .. own, _directions, _interpolation, _equalize];
        command.Add(_sets);
        Array.ForEach(options, command.Add);
        Page.AddTo(command);
    }

    public string AnswersPath(ParseResult call) => call.GetRequiredValue(_output);

    /// <param name="earlier">The run that is carried on, if any.</param>
    public string Listener(ParseResult call, RunDescription? earlier)
    {
        string name = AsSaved(call.GetValue(_listener) ?? earlier?.Listener ?? Path.GetFileNameWithoutExtension(AnswersPath(call)));
        return name.Length is > 0 and <= MaxListenerLength
            ? name
            : throw new InputException($"--listener: the name has {name.Length} characters; give one of 1 to {MaxListenerLength}.");
    }

    public Direction[] Directions(ParseResult call)
    {
        Direction[] directions = Array.ConvertAll(call.GetValue(_directions) ?? [], text => Direction.Parse(text)
            ?? throw new InputException(PlainText.Line(
                $"--direction: `{text}` is not an azimuth from -360 to 360 and an elevation from -90 to 90; write it as in -30,15.")));
        return directions.CountBy(direction => direction).FirstOrDefault(same => same.Value > 1) is { Value: > 1 } repeated
            ? throw new InputException($"--direction: {repeated.Key} is given twice; give each direction once.")
            : directions;
    }

    /// <param name="earlier">The run that is carried on, if any. Its seed is the default.</param>
    public TestInputs Read(ParseResult call, RunDescription? earlier)
    {
        HrirInterpolation interpolation = _interpolation.Read(call) ?? HrirInterpolation.Vbap;
        Equalization equalization = _equalize.Read(call) ?? Equalization.Auto;
        int seed = call.GetValue(_seed) ?? earlier?.Seed ?? RandomNumberGenerator.GetInt32(MaxSeed + 1);
        RequireNoStrayOption(call);

        using var files = new DiskSceneFiles(Environment.CurrentDirectory);
        string soundName = call.GetValue(_sound) ?? usualSound;
        var sound = new Named<float[]>(ShortName(soundName), SourceSound.Open(soundName, files));
        Named<Headphones>? headphones = call.GetValue(_headphones) is { } response
            ? new(ShortName(response), ResponseReader.Read(files.ReadAllBytes(response), response))
            : null;
        return new TestInputs(OpenSets(call.GetRequiredValue(_sets)), sound, seed, call.GetValue(_practice) ?? usualPracticeTrials)
        {
            Headphones = headphones,
            Interpolation = interpolation,
            Equalization = equalization,
        };
    }

    /// <summary>The parser takes any word that it does not know for one more set.</summary>
    private void RequireNoStrayOption(ParseResult call)
    {
        if (Array.Find(call.GetRequiredValue(_sets), word => word.StartsWith('-') && !Path.Exists(word)) is { } stray)
        {
            string[] options = [.. call.CommandResult.Command.Options.Select(option => option.Name)];
            throw new InputException(PlainText.Line($"`{stray}` is not an option here; {Spelling.Suggest(stray, options)}"));
        }
    }

    /// <summary>A set goes by its file's name, so that runs from different folders count together. Two of one name go by path.</summary>
    private static Named<HrirSet>[] OpenSets(string[] paths)
    {
        if (paths.Any(string.IsNullOrWhiteSpace))
        {
            throw new InputException("A set's name is empty; give kemar, structural or a file.");
        }

        if (paths.GroupBy(FullPath).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InputException(PlainText.Line($"{twice.Last()}: this set is given twice; give it once."));
        }

        string NameOf(string path) => paths.Count(other => ShortName(other) == ShortName(path)) > 1 ? AsSaved(path) : ShortName(path);
        return Array.ConvertAll(paths, path => new Named<HrirSet>(NameOf(path), SetOptions.Open(path)));
    }

    private static string ShortName(string path) => AsSaved(Path.GetFileName(FullPath(path)));

    private static string FullPath(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path, Environment.CurrentDirectory));

    /// <summary>A name as it will be read back from the file.</summary>
    private static string AsSaved(string name) => PlainText.Line(name).Trim();
}
