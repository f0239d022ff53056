using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Jobs;

/// <summary>
/// What must be rendered for all of a scene's files and levels, with nothing rendered twice. Each file is a sum of buses: a mix is the sum
/// of its stems, and a whole response that of its early and late parts. A scene with one output and no levels has one bus.
/// </summary>
internal sealed class BusLayout
{
    private static readonly ConditionalWeakTable<Scene, BusLayout> Made = [];

    private readonly List<Bus> _buses = [];
    private readonly List<int>[] _busesOfSum;
    private readonly int[] _measuredSources;

    private BusLayout(Scene scene)
    {
        Files = OutputFile.AllOf(SceneRules.Require(scene));
        if (OutputFile.FindClash(Files) is { } clash)
        {
            throw new InvalidSceneException([new SceneProblem("Outputs", clash)]);
        }

        // Each output is heard by the first one that has the same listener and channels.
        IReadOnlyList<SceneOutput> outputs = scene.AllOutputs;
        int[] heardBy = [.. outputs.Select(output => outputs.Index().First(other => HearAlike(scene, output, other.Item)).Index)];
        HashSet<string> against = [.. scene.Sources.Select(source => source.Level).OfType<SnrLevel>().Select(level => level.Against)];
        _measuredSources = [.. scene.Sources.Index()
            .Where(source => source.Item.Level is not null || against.Contains(source.Item.Name)).Select(source => source.Index)];
        Sum[] sums =
        [
            .. Files.Select((file, i) => new Sum(i, heardBy[file.Output], outputs[file.Output].Part, file.Sources)),
            .. _measuredSources.Select((source, i) => new Sum(Files.Count + i, 0, SoundPart.All, [source])),
        ];
        _busesOfSum = Array.ConvertAll(sums, _ => new List<int>());
        Receivers =
            [.. sums.GroupBy(sum => sum.Output).Select((heard, index) => AddReceiver(scene, outputs[heard.Key], index, [.. heard]))];
        Grids = [.. Receivers.Select(receiver => new BlockGrid(receiver))];
    }

    public IReadOnlyList<OutputFile> Files { get; }

    /// <summary>For each listener and layout, a scene with one output, whose sources are the voices of its buses in turn.</summary>
    public IReadOnlyList<Scene> Receivers { get; }

    /// <summary>Of each receiver. They differ only in their channels.</summary>
    public IReadOnlyList<BlockGrid> Grids { get; }

    public IReadOnlyList<Bus> Buses => _buses;

    public int Voices => _buses is [.., var last] ? last.FirstVoice + last.Voices : 0;

    /// <exception cref="InvalidSceneException">The scene would render wrongly.</exception>
    public static BusLayout Of(Scene scene) => Made.GetValue(scene, _ => new BusLayout(scene));

    public BlockGrid GridOf(Bus bus) => Grids[bus.Receiver];

    /// <summary>The indices of the buses that sum to a file.</summary>
    public IReadOnlyList<int> BusesOfFile(int file) => _busesOfSum[file];

    /// <summary>Those that sum to all of a source at the first output, for a source that has a level or is named by one.</summary>
    public IReadOnlyList<int> BusesOfSource(int source) => _busesOfSum[Files.Count + Array.BinarySearch(_measuredSources, source)];

    private static bool HearAlike(Scene scene, SceneOutput first, SceneOutput second)
    {
        Listener a = first.Listener ?? scene.Listener;
        Listener b = second.Listener ?? scene.Listener;
        return first.Format.HearsLike(second.Format) && a.Placement == b.Placement
            && (first.Format.Layout != ChannelLayout.Binaural || a.Head == b.Head);
    }

    /// <summary>A source of a scene that <see cref="Scene.HeardAt"/> made has its part already.</summary>
    private static Source AsVoice(Source source, SoundPart part) =>
        source with { Part = part == SoundPart.All ? source.Part : part, Level = null };

    /// <summary>Each voice that is needed, in the order of the sources and then of their parts.</summary>
    private static List<Voice> VoicesOf(Sum[] sums)
    {
        HashSet<int> split = [.. sums.Where(sum => sum.Part.IsWindowed()).SelectMany(sum => sum.Sources)];
        var voices = new Dictionary<(int, SoundPart), Voice>();
        foreach (Sum sum in sums)
        {
            foreach (int source in sum.Sources)
            {
                SoundPart[] parts = sum.Part == SoundPart.All && split.Contains(source) ? [SoundPart.Early, SoundPart.Late] : [sum.Part];
                foreach (SoundPart part in parts)
                {
                    voices.TryAdd((source, part), new Voice(source, part, []));
                    voices[(source, part)].Sums.Add(sum.Index);
                }
            }
        }

        return [.. voices.Values.OrderBy(voice => voice.Source).ThenBy(voice => (int)voice.Part)];
    }

    private Scene AddReceiver(Scene scene, SceneOutput output, int receiver, Sum[] sums)
    {
        // A source with a level gets its gain only after it has been rendered, so it shares a bus with no other.
        int? Levelled(int source) => scene.Sources[source].Level is null ? null : source;
        List<Source> sources = [];
        int firstBus = _buses.Count;
        foreach (IEnumerable<Voice> voices in VoicesOf(sums).GroupBy(voice => $"{Levelled(voice.Source)}: {string.Join(' ', voice.Sums)}"))
        {
            Source[] own = [.. voices.Select(voice => AsVoice(scene.Sources[voice.Source], voice.Part))];
            bool hasReverb = scene.Room?.Tail is not null && own.Any(source => !source.IsDiffuse && source.Part.HasTail());
            voices.First().Sums.ForEach(sum => _busesOfSum[sum].Add(_buses.Count));
            _buses.Add(new Bus(receiver, Voices, sources.Count, own.Length, hasReverb, Levelled(voices.First().Source)));
            sources.AddRange(own);
        }

        // A receiver that hears no reflection needs no trace of the room.
        bool isDry = sources.All(source => source.IsDiffuse || source.Part == SoundPart.Direct);
        Scene heard = scene.HeardAt(output) with
        {
            Sources = sources,
            Room = isDry && scene.Room is { } room ? room with { ReflectionOrder = 0, Tail = null } : scene.Room,
        };
        if (FoldedTail.Suits(heard))
        {
            for (int bus = firstBus; bus < _buses.Count; bus++)
            {
                _buses[bus] = _buses[bus] with { HasReverb = false };
            }
        }

        return heard;
    }

    /// <summary>Something that is wanted whole: a file, or a source that is measured.</summary>
    /// <param name="Output">The first output with its listener and channels.</param>
    private sealed record Sum(int Index, int Output, SoundPart Part, IReadOnlyList<int> Sources);

    /// <param name="Sums">The indices of the sums that take it.</param>
    private sealed record Voice(int Source, SoundPart Part, List<int> Sums);
}
