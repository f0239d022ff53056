using RenderFarm.Formats.Tables;

namespace RenderFarm.Formats.Tracks;

/// <summary>One of the things that a motion-capture export follows.</summary>
/// <param name="IsRigid">False for a single marker.</param>
internal sealed record TrackedBody(string Name, bool IsRigid, NumberTable Numbers, Dictionary<Quantity, Column> Columns)
{
    /// <summary>Frames a second, where the export has no times.</summary>
    public double? Rate { get; init; }

    /// <summary>The names of the others in the file, if the scene did not choose among them.</summary>
    private string[] PassedOver { get; init; } = [];

    /// <summary>The one that the scene names; or else the only rigid body, or the only marker.</summary>
    public static TrackedBody Choose(List<TrackedBody> bodies, string? wanted, string file)
    {
        bodies = bodies.FindAll(body => body.Columns.ContainsKey(Quantity.X) || body.Columns.ContainsKey(Quantity.RotX));
        TrackedBody[] likely = [.. bodies.Where(body => body.IsRigid || !bodies.Exists(other => other.IsRigid))];
        string[] names = [.. bodies.OrderBy(body => !body.IsRigid).Select(body => body.Name).Distinct()];
        string chosen = TrackReader.Choose(names, [.. likely.Select(body => body.Name).Distinct()], wanted, file);
        TrackedBody found = bodies.Where(body => body.Name == chosen).MaxBy(body => body.IsRigid)!;
        return found with { PassedOver = wanted is null ? [.. names.Except([chosen])] : [] };
    }

    public TrackTable ToTable(Quantity clock, Column clockColumn, string file) =>
        new(Numbers, new Dictionary<Quantity, Column>(TrackHeadings.WithRotationAsQuaternion(Columns)) { [clock] = clockColumn })
        {
            Rate = Rate,
            IsCapture = true,
            Doubt = AxesDoubt.Body,
            Warnings = PassedOver is [] ? [] :
            [
                $"{file}: `{Name}` is followed, and these are not: {TrackReader.Listed([.. PassedOver.Select(other => $"`{other}`")])}. "
                    + "Name the one to follow with `body`.",
            ],
        };
}
