using RenderFarm.Acoustics.Routing;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>What one source costs to render, estimated from the surroundings alone.</summary>
/// <param name="Paths">How many paths it has, or in a room that must be searched about the most that it can have.</param>
/// <param name="Candidates">How many chains of bounces each search checks; 0 where nothing is searched.</param>
public sealed record RenderCost(int Paths, int Candidates)
{
    /// <summary>A scattered response takes about as long as this many paths.</summary>
    internal const int ScatterPaths = 12;

    /// <summary>Reading and preparing a source takes about as long as this many paths.</summary>
    private const int SourceOverhead = 8;

    /// <summary>Checking this many candidates takes about as long as rendering one path.</summary>
    private const int CandidatesPerPath = 100;

    /// <summary>The whole cost, counted in paths.</summary>
    public int Work => (int)Math.Min(
        ((long)(Paths + (Candidates / CandidatesPerPath) + (Scatters ? ScatterPaths : 0)) * ReceiverWeight) + SourceOverhead, int.MaxValue);

    /// <summary>In a room that must be searched, how many of its surfaces have image sources; else null.</summary>
    public int? MirroringSurfaces { get; init; }

    private bool Scatters { get; init; }

    /// <summary>What a path costs with this receiver, against two ears.</summary>
    private int ReceiverWeight { get; init; } = 1;

    public static RenderCost Of(Scene scene) => OfSurroundings(scene) with
    {
        // Each microphone reads and transforms a path, as an ear does. A channel of any other layout costs only a product.
        ReceiverWeight = Math.Max(scene.Output.Channels / (scene.Output.Layout == ChannelLayout.Microphones ? 2 : 8), 1),
    };

    /// <summary>The room's reflection order if its images can be searched in reasonable time; else the highest that can.</summary>
    public static int AffordableOrder(Room room) =>
        PreparedRoom.Of(room).Enclosure.Routes is SearchedRoutes searched ? searched.Plan.Order : room.ReflectionOrder;

    private static RenderCost OfSurroundings(Scene scene)
    {
        RouteFinder finder = SceneRules.RequireGeometry(scene).Routes;
        if (finder is not SearchedRoutes searched)
        {
            return new RenderCost(finder.ConstantRoutes!.Length, 0) { Scatters = scene.Room?.Tail is not null };
        }

        // However a room is shaped, about as many images are visible in it as in a shoebox.
        (bool[] hasImage, int n, int candidates) = searched.Plan;
        return new RenderCost(((2 * n) + 1) * ((2 * n * n) + (2 * n) + 3) / 3, candidates)
        {
            MirroringSurfaces = hasImage.Count(has => has),
            Scatters = scene.Room?.Tail is not null,
        };
    }
}
