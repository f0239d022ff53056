using System.Text.Json;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Meshes;
using SharpGLTF.Schema2;

namespace RenderFarm.Formats.Tracks;

/// <summary>Follows one node of a glTF file, as its own animation and its ancestors' move it.</summary>
internal static class GltfTrack
{
    /// <summary>Keys further apart than this get points between them, so that the file's curves are followed and not ours.</summary>
    private const double MaxStepSeconds = 0.05;

    private static readonly string[] Properties = ["translation", "rotation", "scale"];

    public static Track Read(GltfDocument document, Func<string, byte[]> readFile, TrackSettings settings)
    {
        if (settings.Rate is not null)
        {
            throw new InputException($"{document.Name}: it states times, so a `rate` has no meaning; remove that.");
        }

        ModelRoot model = GltfLoader.Load(document, readFile);
        Target[] targets = document.Checked("animations", () => Targets(document).ToArray());
        PlacedNode node = Choose(GltfNodes.Walk(document, model), targets, settings.Body, document.Name);
        List<PlacedNode> chain = [node];
        while (chain[0].Parent is { } parent)
        {
            chain.Insert(0, parent);
        }

        // Blender writes an animation for each object, and they play together. Two for one property are alternatives.
        Target[] moving = Array.FindAll(targets, target => chain.Exists(link => link.Node.LogicalIndex == target.Node));
        var accessors = new GltfAccessors(document);
        var channels = moving.DistinctBy(target => (target.Node, target.Property)).ToDictionary(
            target => (target.Node, target.Property),
            target => document.Checked($"animation {target.Animation}", () =>
                GltfChannel.Read(target.Sampler, target.Property == "rotation", model, accessors)));

        // A camera looks along its own -z.
        Basis? bodyAxes = node.Json.Member("camera") is null ? null : TrackAxes.Named("right", "up", "back");
        var axes = TrackAxes.Of(document.Name, settings, TrackAxes.YUp, bodyAxes);
        TrackPoint PointAt(double time)
        {
            AffineTransform pose = chain.Aggregate(AffineTransform.Identity, (outer, link) => outer.After(LocalAt(link, time, channels)));
            Vec3 position = axes.Position(pose.Origin * (settings.Scale ?? 1));
            return position.Length <= InputLimits.Metres
                ? new TrackPoint(time, position, axes.Orientation(new Basis(pose.X, pose.Y, pose.Z)))
                : throw document.Problem(node.Place, $"it is over {InputLimits.Metres} m from the origin; give the file's `scale`.");
        }

        string?[] warnings =
        [
            moving is [] ? $"{document.Name}: {node.Place} is not animated, so it stands still; export its animation too." : null,
            moving.Length > channels.Count
                ? $"{document.Name}: several animations move {node.Place}, and the first is followed; export only the one that you want."
                : null,
        ];
        return new Track([.. Times(channels.Values, document).Select(PointAt)], HasPositions: true, [.. warnings.OfType<string>()]);
    }

    private static IEnumerable<Target> Targets(GltfDocument document) =>
        from animation in document.Root.Items("animations").Index()
        let samplers = animation.Item.Items("samplers")
        from channel in animation.Item.Items("channels")
        let node = channel.Member("target")?.Member("node")?.GetInt32()
        let property = channel.Member("target")?.Member("path")?.GetString()
        where node is not null && Properties.Contains(property)
        select new Target(animation.Index, node.Value, property, samplers[channel.GetProperty("sampler").GetInt32()]);

    private static PlacedNode Choose(List<PlacedNode> nodes, Target[] targets, string? wanted, string file)
    {
        static string NameOf(PlacedNode node) => node.Node.Name is { Length: > 0 } name ? name : $"node {node.Node.LogicalIndex}";
        HashSet<int> animated = [.. targets.Select(target => target.Node)];
        PlacedNode[] movingFirst = [.. nodes.OrderBy(node => !animated.Contains(node.Node.LogicalIndex))];
        string[] likely = [.. nodes.Where(node => animated.Contains(node.Node.LogicalIndex)).Select(NameOf)];
        string chosen = TrackReader.Choose([.. movingFirst.Select(NameOf).Distinct()], likely, wanted, file);
        return movingFirst.First(node => NameOf(node) == chosen);
    }

    private static AffineTransform LocalAt(PlacedNode node, double time, Dictionary<(int, string), GltfChannel> channels) =>
        GltfNodes.LocalTransform(node.Json, property =>
            channels.GetValueOrDefault((node.Node.LogicalIndex, property))?.At(time) is { } value
                ? [value.X, value.Y, value.Z, value.W]
                : null);

    private static List<double> Times(IEnumerable<GltfChannel> channels, GltfDocument document)
    {
        // Channels round the same frame's time differently.
        double[] keys = [.. channels.SelectMany(channel => channel.Times).Order().DistinctBy(time => Math.Round(time, 4)).DefaultIfEmpty()];
        if (Math.Max(-keys[0], keys[^1]) > InputLimits.Seconds)
        {
            throw document.Problem("animations", "a key is over a day from the scene's start; export a shorter range of frames.");
        }

        List<double> times = [keys[0]];
        foreach ((double from, double to) in keys.Zip(keys.Skip(1)))
        {
            int steps = (int)Math.Ceiling((to - from) / MaxStepSeconds);
            times.AddRange(Enumerable.Range(1, steps).Select(step => double.Lerp(from, to, (double)step / steps)));
        }

        return times;
    }

    private sealed record Target(int Animation, int Node, string Property, JsonElement Sampler);
}
