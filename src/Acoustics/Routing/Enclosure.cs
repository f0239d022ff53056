using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Routing;

/// <summary>A room as the search for images and the ray tracer see it.</summary>
/// <param name="surfaces">One for each of the shape's.</param>
internal sealed class Enclosure(RoomShape shape, SurfaceReflection[] surfaces, int reflectionOrder, bool diffraction)
{
    private RouteFinder? _routes;

    public RoomShape Shape => shape;

    public SurfaceReflection[] Surfaces => surfaces;

    public int ReflectionOrder => reflectionOrder;

    public bool Diffraction => diffraction;

    public RouteFinder Routes => _routes ??= shape is Polyhedron polyhedron
        ? new SearchedRoutes(polyhedron, this)
        : new FixedRoutes([.. ((Shoebox)shape).Images(reflectionOrder).Where(route => route.Surfaces.All(Mirrors))]);

    /// <summary>For each surface, whether image sources carry what it mirrors.</summary>
    public bool[] HasImage => Routes is SearchedRoutes searched ? searched.Plan.HasImage : [.. surfaces.Select(surface => surface.Mirrors)];

    public bool Mirrors(int surface) => surfaces[surface].Mirrors;
}
