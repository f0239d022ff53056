using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Tables;

namespace RenderFarm.Formats.Tracks;

/// <summary>Turns the rows of a table into points in the scene's axes, metres and seconds.</summary>
internal sealed class TrackRows(TrackTable table, TrackSettings settings, string name)
{
    private readonly NumberTable _numbers = table.Numbers;
    private readonly TrackAxes _axes = TrackAxes.Of(name, settings, table.Axes);
    private readonly List<string> _warnings = [.. table.Warnings];

    private bool HasAnglesAboutAxes => table.Has(Quantity.RotX) || table.Has(Quantity.RotY) || table.Has(Quantity.RotZ);

    public Track Read()
    {
        var clock = TrackClock.Of(table, settings, _warnings.Add);
        int[] rows = [.. Enumerable.Range(0, _numbers.Rows.Count).Where(row => !table.IsCapture || IsTracked(row))];
        var points = new List<TrackPoint>(rows.Length);
        foreach (int row in rows)
        {
            var point = new TrackPoint(clock.SecondsAt(row), PositionAt(row), OrientationAt(row));
            if (clock.IsWallClock && points is [.., var last] && point.Time == last.Time)
            {
                continue;
            }

            points.Add(ProblemWith(point, points) is { } problem ? throw _numbers.Problem(_numbers.Rows[row].Line, problem) : point);
        }

        if (points is [])
        {
            throw new InputException($"{name}: the body is not tracked in any frame; name another with `body`.");
        }

        WarnOfRowsLeftOut(_numbers.Rows.Count - rows.Length, rows.Length - points.Count, points);
        WarnOfAxes();
        WarnOfAngles(rows);
        return new Track(points, table.Has(Quantity.X), _warnings);
    }

    private static string? ProblemWith(TrackPoint point, List<TrackPoint> before) =>
        before is [.., var last] && point.Time <= last.Time
            ? $"time {point.Time} does not come after {last.Time}; times must rise from row to row."
        : Math.Abs(point.Time) > InputLimits.Seconds
            ? $"time {point.Time} is over a day from the scene's start; if it is not in seconds, head its column as in `time (ms)`."
        : Enumerable.Range(0, 3).Any(axis => Math.Abs(point.Position[axis]) > InputLimits.Metres)
            ? $"{point.Position} is over {InputLimits.Metres} m from the origin; if the file is not in metres, give its `scale`."
        : null;

    private bool IsTracked(int row) =>
        table.Columns.Values.All(column => _numbers.Rows[row].Cells.ElementAtOrDefault(column.Index) is { Length: > 0 });

    private double Value(int row, Quantity quantity, double? scale = null) => table.Columns.TryGetValue(quantity, out Column? column)
        ? (scale ?? column.Scale ?? 1) * _numbers.Number(row, column.Index, TrackHeadings.NameOf(quantity))
        : 0;

    private Vec3 Vector(int row, Quantity x, double? scale = null) =>
        new(Value(row, x, scale), Value(row, x + 1, scale), Value(row, x + 2, scale));

    private Vec3 PositionAt(int row) => _axes.Position(Vector(row, Quantity.X, settings.Scale));

    private Orientation? OrientationAt(int row)
    {
        if (table.Has(Quantity.Qw))
        {
            (Vec3 vector, double scalar) = (Vector(row, Quantity.Qx, 1), Value(row, Quantity.Qw, 1));
            double length = Math.Sqrt(vector.Dot(vector) + (scalar * scalar));
            return length is > 0.5 and < 2
                ? _axes.Orientation(Rotations.FromQuaternion(vector, scalar))
                : throw _numbers.Problem(_numbers.Rows[row].Line, $"the quaternion's length is {length:0.###}, not 1; remove the row.");
        }

        if (HasAnglesAboutAxes)
        {
            return _axes.Orientation(Rotations.FromAngles(Vector(row, Quantity.RotX), settings.Rotation ?? table.Rotation));
        }

        return table.Has(Quantity.Yaw) || table.Has(Quantity.Pitch) || table.Has(Quantity.Roll)
            ? Orientation.FromAngles(Value(row, Quantity.Yaw), Value(row, Quantity.Pitch), Value(row, Quantity.Roll))
            : null;
    }

    private void WarnOfRowsLeftOut(int lost, int repeated, List<TrackPoint> points)
    {
        if (lost > 0)
        {
            double longest = points.Zip(points.Skip(1), (before, after) => after.Time - before.Time).DefaultIfEmpty().Max();
            _warnings.Add($"{name}: the body is lost in {lost} of {_numbers.Rows.Count} frames. Gaps of up to {longest:0.###} s are "
                + "bridged, and at either end it stands still; fill the gaps in the tracker's software to do better.");
        }

        if (repeated > 0)
        {
            _warnings.Add($"{name}: rows with the same clock time as the one before are left out ({repeated} of {_numbers.Rows.Count}).");
        }
    }

    private void WarnOfAxes()
    {
        if (settings.Axes is not null || settings.BodyAxes is not null)
        {
            return;
        }

        if (table.Doubt == AxesDoubt.All)
        {
            _warnings.Add($"{name}: the file does not say where its axes point, so x is taken as forward, y as left and z as up. Say "
                + "so with `up: z`, or give others, as in `axes: [right, down, forward]`, and a camera's own as `bodyAxes`.");
        }
        else if (table.Doubt == AxesDoubt.Body && (table.Has(Quantity.Qw) || HasAnglesAboutAxes))
        {
            string example = table.Axes == Basis.Identity ? "[forward, left, up]" : "[forward, up, right]";
            _warnings.Add($"{name}: the file does not say which way the body faces, so its x axis is taken as forward. Say so with "
                + $"`bodyAxes: {example}`, or give where its x, y and z do point.");
        }
    }

    private void WarnOfAngles(int[] rows)
    {
        Vec3[] angles = HasAnglesAboutAxes ? Array.ConvertAll(rows, row => Vector(row, Quantity.RotX)) : [];
        if (settings.Rotation is null && Enumerable.Range(0, 3).Count(axis => angles.Any(angle => angle[axis] != 0)) > 1)
        {
            _warnings.Add($"{name}: the file does not say how its rotations about x, y and z combine, so `rotation: {table.Rotation}` "
                + $"is assumed. State that, or another of {string.Join(", ", Rotations.Kinds)}; or export quaternions.");
        }

        bool hasUnit = table.Columns.Any(column => column.Key is >= Quantity.RotX and <= Quantity.RotZ && column.Value.Scale is not null);
        if (!hasUnit && angles.Any(angle => angle != Vec3.Zero) && angles.All(angle => angle.Length <= Math.Tau))
        {
            _warnings.Add($"{name}: its rotations are taken as degrees, but are small enough to be radians; head them as in `RotZ (rad)`.");
        }
    }
}
