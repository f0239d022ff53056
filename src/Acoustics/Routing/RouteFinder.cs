using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Routing;

/// <summary>Finds the routes by which sound gets from one point to another. Thread-safe.</summary>
internal abstract class RouteFinder
{
    public static RouteFinder For(Scene scene) => scene switch
    {
        { Room: { Shape: Polyhedron shape } room } => new SearchedRoutes(shape, room),
        { Room: { Shape: Shoebox box } room } =>
            new FixedRoutes([.. box.Images(room.ReflectionOrder).Where(route => route.Surfaces.All(room.Reflects))]),
        { Outdoor.Ground: not null } => new FixedRoutes([Route.Direct, Route.Direct.Then(0, Basis.Identity.Z, 0)]),
        _ => new FixedRoutes([Route.Direct]),
    };

    /// <summary>All routes, if they are the same wherever the two points are; else null.</summary>
    public virtual Route[]? ConstantRoutes => null;

    /// <summary>Replaces the list's content. What is found, and its order, depend on the two points alone.</summary>
    public abstract void Find(Vec3 source, Vec3 listener, List<Route> found);

    /// <summary>The route of the first sound to arrive without a bounce: straight, or bent, or none.</summary>
    public virtual Route? Unreflected(Vec3 source, Vec3 listener) => Route.Direct;

    /// <summary>Whether a source there feeds the tail.</summary>
    public virtual bool IsInRoom(Vec3 source) => true;

    private sealed class FixedRoutes(Route[] routes) : RouteFinder
    {
        public override Route[] ConstantRoutes => routes;

        public override void Find(Vec3 source, Vec3 listener, List<Route> found)
        {
            found.Clear();
            found.AddRange(routes);
        }
    }
}
