using OxyPlot;
using OxyPlot.Series;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Radiation;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Reports.Scenes;

/// <summary>Where things are, and the paths between them.</summary>
internal static class GeometryPlots
{
    private const int MaxOtherSources = 50;
    private const int MaxFacesDrawn = 600;
    private const int HighestOrderDrawn = 2;

    private static readonly OxyColor SourceColour = OxyColor.Parse("#C2337F");
    private static readonly OxyColor MicrophoneColour = OxyColor.Parse("#44546A");

    /// <param name="axis">The axis that runs up the picture: 1 for the plan, 2 for the side view.</param>
    public static PlotModel View(SceneStudy study, string title, int axis)
    {
        PlotModel model = Figure.Panel(title, Figure.Linear("x (m)"), Figure.Linear(axis == 1 ? "y (m)" : "z (m)"));
        var drawn = new List<Vec3>();
        LineSeries Draw(string? name, IEnumerable<IEnumerable<Vec3>> strokes, OxyColor colour, double thickness)
        {
            Vec3[][] lines = [.. strokes.Select(stroke => stroke.ToArray())];
            drawn.AddRange(lines.SelectMany(line => line));
            LineSeries series =
                model.AddLine(name, lines.SelectMany(line => line.Select(p => (p.X, p[axis])).Append((double.NaN, double.NaN))));
            (series.Color, series.StrokeThickness) = (colour, thickness);
            return series;
        }

        var routes = new List<(Vec3[] Positions, OxyColor Colour)>();
        void DrawMovers(string name, Trajectory[] trajectories, OxyColor colour, MarkerType marker = MarkerType.Circle)
        {
            Vec3[][] lines =
                [.. trajectories.Select(trajectory => study.Times(500).Select(time => trajectory.At(time).Position).ToArray())];
            routes.AddRange(lines.Select(line => (line, colour)));
            Draw(null, lines, colour, 2).LineStyle = LineStyle.Dash;
            var dots = new ScatterSeries
            {
                Title = Figure.Literal(name),
                MarkerType = marker,
                MarkerFill = colour,
                MarkerSize = 5,
            };
            dots.Points.AddRange(
                trajectories.Select(trajectory => trajectory.At(study.Time).Position).Select(p => new ScatterPoint(p.X, p[axis])));
            model.Series.Add(dots);
        }

        foreach (IGrouping<int, HeardPath> order in study.Paths.GroupBy(path => path.Surfaces.Count)
            .Where(order => order.Key <= HighestOrderDrawn).Reverse())
        {
            Draw(null, order.Select(path => path.Corners),
                OxyColor.FromAColor((byte)(255 - (55 * order.Key)), OrderColours.Of(order.Key)), 2.2 - (0.7 * order.Key));
        }

        IReadOnlyList<Vec3>[] outline =
            [.. study.Scene.Room?.Shape.Outline.OrderByDescending(face => Polygon.AreaVector(face).Length).Take(MaxFacesDrawn) ?? []];
        Draw(null, outline.Select(face => face.Append(face[0])), OxyColors.Black, outline.Length > 60 ? 0.4 : 1.5);
        Source[] others = [.. study.Scene.Sources.Where(source => source != study.Source && !source.IsDiffuse).Take(MaxOtherSources)];
        if (others is not [])
        {
            DrawMovers("other sources", Array.ConvertAll(others, source => source.Placement.Trajectory), OxyColors.Gray);
        }

        DrawMovers(study.Source.Name, [study.Source.Placement.Trajectory], SourceColour);
        DrawMovers("listener", [study.Scene.Listener.Placement.Trajectory], OxyColors.Black);
        if (study.Microphones is not [])
        {
            Trajectory[] microphones = [.. study.Microphones.Select(position => new FixedPosition(position))];
            DrawMovers("microphones", microphones, MicrophoneColour, MarkerType.Diamond);
        }

        var arrows = new Arrows(model, axis, Frame(model, drawn, axis, toScale: study.Scene.Room is not null));
        void DrawFacing(Placement placement, OxyColor colour) =>
            arrows.AddFacing(placement.Trajectory.At(study.Time).Position, placement.OrientationAt(study.Time).Axes.X, colour);

        routes.ForEach(route => arrows.AddTravel(route.Positions, route.Colour));
        foreach (Source source in others.Append(study.Source).Where(source => source.Directivity != Directivity.Omni))
        {
            DrawFacing(source.Placement, source == study.Source ? SourceColour : OxyColors.Gray);
        }

        DrawFacing(study.Scene.Listener.Placement, OxyColors.Black);
        return model.WithLegendBelow();
    }

    public static PlotModel Reflectogram(SceneStudy study)
    {
        double Level(HeardPath path) => Math.Max(Decibels.FromAmplitude(path.Gain(1000)), -300);
        double top = 10 * Math.Ceiling((study.Paths.Select(Level).DefaultIfEmpty(0).Max() + 1) / 10), floor = top - 60;
        double last = study.Paths.Select(path => path.Delay).DefaultIfEmpty(0.1).Max();
        PlotModel model = Figure.Panel(
            "Reflectogram", Figure.Linear("Delay (ms)", 0, 1050 * last), Figure.Linear("Level at 1 kHz (dB re 1 m)", floor, top, 10));
        foreach (IGrouping<int, HeardPath> order in study.Paths.GroupBy(path => path.Surfaces.Count).OrderBy(order => order.Key))
        {
            model.AddLine(
                order.Key == 0 ? "direct" : $"order {order.Key}",
                order.SelectMany(path =>
                    new[] { (1000 * path.Delay, floor), (1000 * path.Delay, Math.Max(Level(path), floor)), (double.NaN, double.NaN) }))
                .Color = OrderColours.Of(order.Key);
        }

        return model.WithLegendBelow();
    }

    /// <summary>
    /// A room keeps its proportions. A flight across a landscape would be a flat line, so there each axis has its own scale.
    /// </summary>
    /// <returns>The metres in a pixel along each axis.</returns>
    private static (double Across, double Up) Frame(PlotModel model, List<Vec3> points, int axis, bool toScale)
    {
        const double Width = Figure.PanelWidth - 90, Height = Figure.PanelHeight - 130;
        model.PlotMargins = new OxyThickness(62, 4, 0, 42);
        (double Middle, double Span) Extent(int i) =>
            ((points.Max(p => p[i]) + points.Min(p => p[i])) / 2, 1.1 * Math.Max(points.Max(p => p[i]) - points.Min(p => p[i]), 1));
        (double Middle, double Span) across = Extent(0), up = Extent(axis);
        double metresPerPixel = Math.Max(across.Span / Width, up.Span / Height);
        foreach ((int i, double middle, double span) in new[] { (0, across.Middle, toScale ? metresPerPixel * Width : across.Span),
            (1, up.Middle, toScale ? metresPerPixel * Height : up.Span) })
        {
            (model.Axes[i].Minimum, model.Axes[i].Maximum) = (middle - (span / 2), middle + (span / 2));
        }

        return toScale ? (metresPerPixel, metresPerPixel) : (across.Span / Width, up.Span / Height);
    }
}
