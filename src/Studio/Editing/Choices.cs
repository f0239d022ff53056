using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Radiation;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats;
using RenderFarm.Formats.Documents;
using RenderFarm.Studio.Scenes;
using RenderFarm.Studio.Text;

namespace RenderFarm.Studio.Editing;

/// <summary>A key whose value is chosen from a list.</summary>
/// <param name="Group">Where the page shows it: `room`, `surface`, `head`, or the id of a source.</param>
/// <param name="Options">Names a list in <see cref="Choices.Options"/>.</param>
/// <param name="Value">As the text has it; empty if it is not stated.</param>
internal sealed record Choice(string Id, string Group, string Label, string Options, string Value);

/// <summary>The materials, the ground, the head and the sources' directivities.</summary>
internal static class Choices
{
    private const string AllSurfaces = "default";

    private static readonly string[] GeneralSurfaces = [AllSurfaces, "walls", "floor", "ceiling"];
    private static readonly KeyPath MaterialsPath = KeyPath.Root["room"]["materials"];

    public static IReadOnlyDictionary<string, string[]> Options { get; } = new Dictionary<string, string[]>
    {
        ["materials"] = [.. Materials.BuiltIn.Keys.Order(StringComparer.Ordinal)],
        ["grounds"] = ["rigid", "none", .. SoftGround.BuiltIn.Keys, .. Materials.BuiltIn.Keys.Order(StringComparer.Ordinal)],
        ["media"] = [.. Outdoor.Media.Keys],
        ["heads"] = ["kemar", "structural"],
        ["directivities"] = [.. Directivity.BuiltIn.Keys],
    };

    public static IEnumerable<Choice> AllOf(LoadedScene loaded) => WithEdits(loaded).Select(each => each.Choice);

    /// <param name="value">Empty takes the key away, which brings back the default.</param>
    public static Edit Choose(LoadedScene loaded, string id, string value) =>
        WithEdits(loaded).FirstOrDefault(each => each.Choice.Id == id).Choose?.Invoke(value == "" ? null : Elements.Word(value))
            ?? throw new InputException($"{loaded.Name}: there is no `{id}` to choose in this scene.");

    private static IEnumerable<(Choice Choice, Func<Element?, Edit> Choose)> WithEdits(LoadedScene loaded)
    {
        (Choice, Func<Element?, Edit>) Plain(string id, string group, string label, string options, KeyPath path) =>
            (new Choice(id, group, label, options, Shown(path.Find(loaded.Root))), value => Edit.Set(path, value));

        if (loaded.Scene.Room is { } room)
        {
            MapElement stated = BySurface(MaterialsPath.Find(loaded.Root), room.Shape);
            IEnumerable<string> names = GeneralSurfaces.Concat(room.Shape.Surfaces.Select(surface => surface.Name))
                .Concat(room.Shape.Surfaces.Select(surface => surface.Group).OfType<string>());
            foreach (string surface in names.Distinct(StringComparer.OrdinalIgnoreCase))
            {
                string group = GeneralSurfaces.Contains(surface) ? "room" : "surface";
                string shown = Shown(stated[surface] is MapElement parts ? parts["absorption"] ?? parts : stated[surface]);
                var choice = new Choice($"material {surface}", group, surface, "materials", shown);
                yield return (choice, value => SetMaterial(loaded, surface, value));
            }
        }

        if (loaded.Scene.Outdoor is not null)
        {
            yield return Plain("ground", "room", "ground", "grounds", KeyPath.Root["outdoor"]["ground"]);
            yield return Plain("medium", "room", "medium", "media", KeyPath.Root["outdoor"]["medium"]);
        }

        KeyPath hrtf = KeyPath.Root["listener"]["hrtf"];
        yield return Plain("head", "head", "HRTF", "heads", hrtf.Find(loaded.Root) is MapElement ? hrtf["set"] : hrtf);
        foreach (Body source in Body.AllOf(loaded).Where(body => body is { SourceIndex: not null, IsDiffuse: false }))
        {
            yield return Plain($"directivity {source.Id}", source.Id, "directivity", "directivities", source.Path["directivity"]);
        }
    }

    private static string Shown(Element? value) => value is null ? "" : value.AsText() ?? new ValueWriter(isJson: false).Value(value);

    private static bool IsOneForAll(Element? materials, RoomShape shape) => materials switch
    {
        MapElement map => map["absorption"] is not null
            && !shape.Surfaces.Any(surface => "absorption".Equals(surface.Group ?? surface.Name, StringComparison.OrdinalIgnoreCase)),
        _ => materials is not (null or ScalarElement { Text: "" }),
    };

    /// <summary>The materials as a map from surfaces, with the same meaning.</summary>
    private static MapElement BySurface(Element? materials, RoomShape shape)
    {
        if (!IsOneForAll(materials, shape))
        {
            return materials as MapElement ?? Elements.Map();
        }

        // A mesh's surface that is named after one of these materials would take that before the default.
        IEnumerable<string> overriding = shape.Surfaces.Select(surface => surface.Name.ToLowerInvariant())
            .Where(name => Materials.OverridingNames.Contains(name)).Distinct();
        return Elements.Map(overriding.Prepend(AllSurfaces).Select(surface => (surface, materials!)));
    }

    private static Edit SetMaterial(LoadedScene loaded, string surface, Element? material)
    {
        // A stated scattering stays.
        Element? InPlaceOf(Element? old) => material is not null && old is MapElement parts && parts["absorption"] is not null
            ? parts.With("absorption", material)
            : material;

        RoomShape shape = loaded.Scene.Room!.Shape;
        return new Edit(root =>
        {
            Element? stated = MaterialsPath.Find(root);
            if (surface == AllSurfaces && IsOneForAll(stated, shape))
            {
                return MaterialsPath.With(root, InPlaceOf(stated));
            }

            MapElement bySurface = BySurface(stated, shape);
            MapElement changed = bySurface.With(surface, InPlaceOf(bySurface[surface]));
            return MaterialsPath.With(root, changed.Entries is [] ? null : changed);
        });
    }
}
