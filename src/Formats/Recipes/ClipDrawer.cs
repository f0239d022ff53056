using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Documents;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Formats.Recipes;

/// <summary>Makes a recipe's clips into scenes. A clip depends on the recipe, its files and its index alone. Thread-safe.</summary>
public sealed class ClipDrawer(Recipe recipe, Corpus corpus)
{
    private const int MaxTries = 1000;

    /// <summary>Places depend on these, so they are drawn first.</summary>
    private static readonly string[] FirstKeys = ["duration", "room"];

    public Recipe Recipe => recipe;

    public Corpus Corpus => corpus;

    /// <summary>The name of every file that some clip could read.</summary>
    public IEnumerable<string> FileNames => FileKeys.AllNames(recipe.Scene, corpus);

    /// <summary>Draws a clip again and again, until it breaks no rule.</summary>
    /// <param name="files">Must stay open for as long as the scene is used.</param>
    /// <exception cref="InputException">The recipe has a mistake, or a rule that is never met.</exception>
    /// <exception cref="ClipException">A file that was picked cannot be read.</exception>
    public DrawnClip Draw(int index, ISceneFiles files, CancellationToken cancellation = default) =>
        Draw(index, new WatchedFiles(files), cancellation);

    /// <summary>
    /// Draws some clips, only so that each file which they use is asked for. That stops early once every file that the recipe could use
    /// has been, so a million clips of a small corpus take no longer than a few.
    /// </summary>
    /// <param name="open">Gives the files for one clip. If they are disposable, they are disposed after it.</param>
    /// <exception cref="InputException">The recipe has a mistake, or a rule that is never met.</exception>
    public void VisitFiles(int first, int end, Func<ISceneFiles> open, CancellationToken cancellation = default)
    {
        HashSet<FileUse>? unseen = FileKeys.AllUses(recipe.Scene, corpus);
        for (int index = first; index < end && (index == first || unseen?.Count != 0); index++)
        {
            ISceneFiles files = open();
            using var owned = files as IDisposable;
            var watched = new WatchedFiles(files);
            try
            {
                Draw(index, watched, cancellation);
            }
            catch (ClipException)
            {
                // Whoever renders the clip reports it.
            }

            unseen?.ExceptWith(watched.Uses);
        }
    }

    /// <summary>An output's list of sources may name one that is repeated, and then holds all its repeats.</summary>
    private static Element WithRepeatsListed(Element element, Dictionary<string, string[]> repeats)
    {
        if (element is not MapElement map)
        {
            return element;
        }

        IEnumerable<Element> Listed(Element name) =>
            name is ScalarElement { Text: { } text } && repeats.TryGetValue(text, out string[]? all)
            ? all.Select(each => new ScalarElement(name.Line, each))
            : [name];
        return map["sources"] is ListElement list
            ? map.With("sources", new ListElement(list.Line, [.. list.Items.SelectMany(Listed)]))
            : new MapElement(map.Line, [.. map.Entries.Select(entry => entry with { Value = WithRepeatsListed(entry.Value, repeats) })]);
    }

    private static RoomShape ShapeOf(Field room, ISceneFiles files)
    {
        Section keys = RoomReader.Keys(room);
        return ShapeReader.Read(keys, files, new MaterialReader(keys["materials"]), listener: []);
    }

    private DrawnClip Draw(int index, WatchedFiles files, CancellationToken cancellation)
    {
        var chance = new Chance(recipe.Seed, index);
        List<string> rejections = [];
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            var problems = new Problems(recipe.FileName);
            var draws = new Draws(chance, corpus);
            Field? document =
                (recipe.Scene with { Problems = problems }).Attempt<Field?>(field => Expand(field, draws, chance, files), null);
            Scene? scene = problems.Count > 0 ? null : document?.Attempt<Scene?>(field => SceneReader.Read(field, files), null);
            if (scene is not null && problems.Count == 0)
            {
                static string InScene(string path) => path["scene.".Length..];
                DrawnValue[] values =
                    [.. draws.Values.Select(value => new DrawnValue(InScene(value.Key), InScene(value.RecipeKey), value.Value))];
                return new DrawnClip(index, scene, ElementJson.Of(document!.Element)!, values, rejections, problems.Warnings);
            }

            if (files.Failures is [var (_, first), ..] && files.Failures.TrueForAll(failure => draws.Picked.ContainsKey(failure.Name)))
            {
                throw new ClipException(first.Message, first);
            }

            rejections.Add(problems.Report().Message);
            if (problems.HasMistake || !chance.WasUsed || rejections.Count == MaxTries)
            {
                throw new InputException(rejections.Count < MaxTries
                    ? rejections[^1]
                    : $"{rejections[^1]}\n"
                        + $"{recipe.FileName}: clip {index} broke a rule in each of {MaxTries} draws; that was the last.");
            }
        }
    }

    private Field Expand(Field scene, Draws draws, Chance chance, ISceneFiles files)
    {
        var document = (MapElement)scene.Element;
        var sources = new SourceDraws(draws, chance, files, recipe);
        Dictionary<string, Field> fields =
            scene.Entries("").ToDictionary(entry => entry.Key, entry => entry.Value, StringComparer.OrdinalIgnoreCase);
        foreach (string key in FirstKeys.Where(key => document[key] is not null))
        {
            fields[key] = draws.Expand(fields[key]);
            document = document.With(key, fields[key].Element);
        }

        double? duration = document["duration"] is null ? null : fields["duration"].Duration();
        draws.Places = document["room"] is null ? null : new PlaceDraws(chance, new(() => ShapeOf(fields["room"], files)), duration);
        foreach (MapEntry entry in document.Entries.Where(entry => !FirstKeys.Any(entry.Is)))
        {
            Field field = fields[entry.Key];
            document = document.With(entry.Key, entry.Is("sources") ? sources.Expand(field) : draws.Expand(field).Element);
        }

        foreach (MapEntry entry in document.Entries.Where(entry => entry.Is("output") || entry.Is("outputs")))
        {
            document = document.With(entry.Key, WithRepeatsListed(entry.Value, sources.Repeats));
        }

        return scene with { Element = document };
    }
}
