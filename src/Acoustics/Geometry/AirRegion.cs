using System.Runtime.InteropServices;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>Where a point is, for the listener.</summary>
internal enum Location
{
    /// <summary>In the listener's own air.</summary>
    Inside,

    /// <summary>Out of doors, where sound gets only through the room's openings.</summary>
    Outside,

    /// <summary>In a solid or another room, or outside a room that is closed.</summary>
    SealedOff,
}

/// <summary>
/// The air that rays from the listener reach. It is flooded with markers, each in sight of an earlier one, and any point is in
/// it if a few bounces from there bring a marker into sight. Thread-safe.
/// </summary>
internal sealed class AirRegion
{
    private const int RaysPerMarker = 48;
    private const int MaxMarkersPerCell = 8;
    private const int MaxCells = 5_000;

    /// <summary>A small room has few markers, which then cast again until a small door has had its chance.</summary>
    private const int MinRays = 12_000;

    /// <summary>The flood passes no gap narrower than twice this many metres. Sound of the lower octaves hardly does.</summary>
    private const double PassageRadius = 0.03;

    /// <summary>A listener who sees less sky than this is indoors, and the room then ends where twice as much is seen.</summary>
    private const double IndoorSkyShare = 0.08;

    private readonly RoomModel _model;
    private readonly bool _isIndoors;
    private readonly Dictionary<Cell, List<Vec3>> _markers = [];
    private readonly Box _limits;
    private readonly double _cellMetres;
    private int _escapes;

    /// <param name="start">Where the listener starts.</param>
    /// <param name="later">Where the listener goes. Should that be out of doors, the outdoors are part of the room.</param>
    public AirRegion(RoomModel model, Viewpoint start, IEnumerable<Vec3> later)
    {
        _model = model;
        _isIndoors = start.SkyShare < IndoorSkyShare && later.All(point => Viewpoint.Beside(model, point).SkyShare < IndoorSkyShare);
        Start = start.Position;

        // A listener over a plain, or over the roofs, has air to stand in.
        Box faces = model.Mesh.Bounds;
        _limits = faces.Grown(-TriangleMesh.WeldMetres).Contains(Start) ? faces : faces.With(Box.Around(Start, 0.5));
        _cellMetres = Math.Max(0.6 * start.MeanDistance, _limits.Size.Length / 2000);
        while (!Flood())
        {
            _cellMetres *= 2;
        }

        Reach = Box.Around(_markers.Values.SelectMany(markers => markers)).Grown(3 * _cellMetres);
    }

    public Vec3 Start { get; }

    /// <summary>Nothing beyond this box touches the air.</summary>
    public Box Reach { get; }

    /// <param name="walks">More of them make it less likely that a point in a nook is missed.</param>
    public Location Locate(Vec3 point, int walks)
    {
        var random = new RandomStream(2);
        if (SeesMarker(point))
        {
            return Location.Inside;
        }

        (int reached, int escaped) = (0, 0);
        for (int i = 0; i < walks; i++)
        {
            Location end = Walk(point, random.Direction(), RayCaster.None, bounces: 6, ref random);
            reached += end == Location.Inside ? 1 : 0;
            escaped += end == Location.Outside ? 1 : 0;
        }

        // From outside a window some walks get in, but more get away.
        bool isOutdoors = escaped > reached && _escapes > 0;
        return isOutdoors ? (_isIndoors ? Location.Outside : Location.Inside) : reached > 0 ? Location.Inside : Location.SealedOff;
    }

    /// <summary>Follows a ray by diffuse bounces until it comes to the air's markers, leaves the model, or has used them up.</summary>
    /// <returns><see cref="Location.Inside"/>, <see cref="Location.Outside"/> or <see cref="Location.SealedOff"/>, in that order.</returns>
    public Location Walk(Vec3 origin, Vec3 direction, int plane, int bounces, ref RandomStream random)
    {
        for (int leg = 0; leg < bounces; leg++)
        {
            ModelHit? met = _model.Cast(origin, direction, plane);
            double length = met?.Distance ?? _limits.ExitDistance(origin, direction);
            if (length > TriangleMesh.SlipMetres && SeesMarker(origin + (direction * (length * (0.2 + (0.6 * random.Uniform()))))))
            {
                return Location.Inside;
            }

            if (met is not { } hit)
            {
                return Location.Outside;
            }

            (origin, plane) = (origin + (direction * length), hit.Plane);
            direction = random.Lambert(hit.Normal);
        }

        return Location.SealedOff;
    }

    /// <summary>Whether a ray that has left the air goes on out of the model, and not into a cavity or a room next door.</summary>
    public bool LeadsOut(Vec3 origin, Vec3 direction, int plane, ref RandomStream random)
    {
        for (int bounce = 0; bounce < 8; bounce++)
        {
            if (_model.Cast(origin, direction, plane) is not { } hit)
            {
                return true;
            }

            (origin, plane) = (origin + (direction * hit.Distance), hit.Plane);
            direction = random.Lambert(hit.Normal);
        }

        return false;
    }

    private bool SeesMarker(Vec3 point)
    {
        if (_markers.TryGetValue(Cell.Of(point, _cellMetres), out List<Vec3>? markers))
        {
            foreach (Vec3 marker in markers)
            {
                if (_model.Caster.IsClear(point, marker))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>False if the cells are too small for the air that was found.</summary>
    private bool Flood()
    {
        var random = new RandomStream(3);
        var legs = new (Vec3 Direction, double Length)[RaysPerMarker];
        List<Vec3> markers = [Start];
        _markers.Clear();
        _escapes = 0;
        AddMarker(Start);
        for (int turn = 0, done = 0; done < markers.Count || turn < MinRays / RaysPerMarker; turn++)
        {
            Vec3 origin = done < markers.Count ? markers[done++] : markers[turn % markers.Count];
            _escapes += CastFrom(origin, legs, ref random);
            foreach ((Vec3 direction, double length) in legs)
            {
                Vec3 point = origin + (direction * (length * (0.95 - (0.9 * random.Uniform() * random.Uniform()))));
                if (IsWanted(point) && IsWide(origin, point) && !(_isIndoors && IsOutdoors(point, ref random)))
                {
                    AddMarker(point);
                    markers.Add(point);
                }
            }

            if (_markers.Count > MaxCells)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Fills in random rays, each cut off where it meets a face or leaves the model. Returns how many do the latter.</summary>
    private int CastFrom(Vec3 origin, Span<(Vec3 Direction, double Length)> legs, ref RandomStream random)
    {
        int escapes = 0;
        foreach (ref (Vec3 Direction, double Length) leg in legs)
        {
            Vec3 direction = random.Direction();
            (int triangle, double distance) = _model.Caster.Cast(origin, direction);
            escapes += triangle == RayCaster.None ? 1 : 0;
            leg = (direction, Math.Min(distance, _limits.ExitDistance(origin, direction)));
        }

        return escapes;
    }

    private bool IsOutdoors(Vec3 point, ref RandomStream random) =>
        CastFrom(point, stackalloc (Vec3, double)[RaysPerMarker], ref random) > 2 * IndoorSkyShare * RaysPerMarker;

    private bool IsWanted(Vec3 point) =>
        !(_markers.GetValueOrDefault(Cell.Of(point, _cellMetres))?.Count >= MaxMarkersPerCell) && !SeesMarker(point);

    private bool IsWide(Vec3 from, Vec3 to)
    {
        Basis axes = Basis.Around((to - from).Unit());
        foreach (Vec3 offset in (ReadOnlySpan<Vec3>)[axes.X, -axes.X, axes.Y, -axes.Y])
        {
            // From the listener the sides part gradually, since a wall may be nearer than their offset.
            if (!_model.Caster.IsClear(from == Start ? from : from + (offset * PassageRadius), to + (offset * PassageRadius)))
            {
                return false;
            }
        }

        return true;
    }

    private void AddMarker(Vec3 point)
    {
        ref List<Vec3>? markers = ref CollectionsMarshal.GetValueRefOrAddDefault(_markers, Cell.Of(point, _cellMetres), out _);
        markers ??= [];
        markers.Add(point);
    }
}
