using OxyPlot;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Reports.Scenes;

/// <summary>The part of a report that shows a mesh as it was understood: its materials, and where it is open.</summary>
internal static class ModelSection
{
    private const int MaxOpeningMarks = 250;
    private const int MaxRows = 40;

    /// <summary>Light, so that the marks stand out, and with no red, which is for openings.</summary>
    private static readonly OxyColor[] Palette = Array.ConvertAll(
        ["#8ECBEF", "#F2C266", "#6CC7A8", "#E0A8CB", "#F3EC7F", "#7F9FE0", "#C29A73", "#B5DB7C", "#B49BE0", "#5FB3C4", "#F7D9BF"],
        OxyColor.Parse);

    private static readonly OxyColor OtherColour = OxyColor.Parse("#C8C8C8");
    private static readonly OxyColor OpeningColour = OxyColor.Parse("#E00000");
    private static readonly OxyColor SourceColour = OxyColor.Parse("#A0107A");

    /// <summary>Empty unless the room is a mesh.</summary>
    public static string Html(SceneStudy study)
    {
        if (study.Scene.Room is not { Shape: Polyhedron { IsDrawn: true } shape } room)
        {
            return "";
        }

        MaterialUse[] materials = MaterialsOf(room);
        var colours = new OxyColor[shape.Surfaces.Count];
        foreach ((int rank, MaterialUse material) in materials.Index())
        {
            Array.ForEach(material.Surfaces, surface => colours[surface] = ColourOf(rank));
        }

        Vec3[] openings = [.. shape.Openings(MaxOpeningMarks)];
        string View(string caption, double azimuth, double elevation)
        {
            var view = new Cutaway(shape, Vec3.Toward(azimuth, elevation), colours);
            Array.ForEach(openings, opening => view.Mark(opening, OpeningColour, 4));
            view.Mark(study.Source.Placement.Trajectory.At(study.Time).Position, SourceColour, 10);
            view.Mark(study.Scene.Listener.Placement.Trajectory.At(study.Time).Position, OxyColors.Black, 10);
            return $"<figure><img alt=\"The model {caption}\" src=\"data:image/png;base64,{Convert.ToBase64String(view.ToPng())}\">"
                + $"<figcaption>The model {caption}.</figcaption></figure>";
        }

        string escapes = shape.OpenArea > 0
            ? $"Red dots mark where sound escapes: about {shape.OpenArea:0.#}&nbsp;m² of openings, which take "
                + $"{100 * shape.OpenArea / shape.Area:0.#}% of it at each bounce."
            : "No sound escapes.";
        return $"""
            <h2>Model</h2>
            <p>These are the faces that the listener's air touches, with the near ones taken away. The listener is the black dot, and
            the source the purple one. {escapes}</p>
            <div class="plots">
            {View("from above, at low x and y", 235, 35)}{View("from above, at high x and y", 55, 35)}
            {View("in plan, with x to the right", 270, 89.99)}{View("from below, at low x and y", 235, -35)}
            </div>
            {Table(materials)}
            """;
    }

    private static OxyColor ColourOf(int rank) => rank < Palette.Length ? Palette[rank] : OtherColour;

    /// <summary>The largest first.</summary>
    private static MaterialUse[] MaterialsOf(Room room) =>
    [
        .. room.Shape.Surfaces.Index()
            .Where(surface => surface.Item.Area > 0)
            .GroupBy(surface => (Name: surface.Item.Group ?? surface.Item.Name, Absorption: room.Absorption[surface.Index]))
            .Select(group => new MaterialUse(
                group.Key.Name, group.Key.Absorption, group.Sum(surface => surface.Item.Area), [.. group.Select(surface => surface.Index)]))
            .OrderByDescending(material => material.Area),
    ];

    private static string Table(MaterialUse[] materials)
    {
        double[] bands = [.. BandCurve.OctaveBands.Take(6)];
        string Row(MaterialUse material, int rank) =>
            $"<tr><th scope=\"row\"><span class=\"swatch\" style=\"background:#{ColourOf(rank).ToString()[3..]}\"></span>"
            + $"<bdi>{Markup.Text(material.Name)}</bdi></th><td>{material.Area:0.0}</td>"
            + $"{string.Concat(bands.Select(band => $"<td>{material.Absorption.At(band):0.00}</td>"))}</tr>";

        string rest = materials.Length > MaxRows
            ? $"<p>{materials.Length - MaxRows} more names, in grey, "
                + $"cover {materials[MaxRows..].Sum(material => material.Area):0.0}&nbsp;m².</p>"
            : "";
        return $"""
            <div class="table"><table>
            <thead><tr><th scope="col">Name, and absorption in each octave (Hz)</th><th scope="col">Area (m²)</th>
            {string.Concat(bands.Select(band => $"<th scope=\"col\">{band}</th>"))}</tr></thead>
            <tbody>{string.Concat(materials.Take(MaxRows).Select(Row))}</tbody></table></div>{rest}
            """;
    }

    private sealed record MaterialUse(string Name, BandCurve Absorption, double Area, int[] Surfaces);
}
