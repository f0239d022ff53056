using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Routing;

/// <summary>Finds the routes by which sound gets from one point to another. Thread-safe.</summary>
internal abstract class RouteFinder
{
    /// <summary>All routes, if they are the same wherever the two points are; else null.</summary>
    public virtual Route[]? ConstantRoutes => null;

    /// <summary>Replaces the list's content. What is found, and its order, depend on the two points alone.</summary>
    public abstract void Find(Vec3 source, Vec3 listener, List<Route> found);

    /// <summary>The route of the first sound to arrive without a bounce: straight, or bent, or none.</summary>
    public virtual Route? Unreflected(Vec3 source, Vec3 listener) => Route.Direct;
}

/// <summary>Where nothing can hide anything: in a shoebox, outdoors or in the free field.</summary>
internal sealed class FixedRoutes(Route[] routes) : RouteFinder
{
    public override Route[] ConstantRoutes => routes;

    public override void Find(Vec3 source, Vec3 listener, List<Route> found)
    {
        found.Clear();
        found.AddRange(routes);
    }
}
