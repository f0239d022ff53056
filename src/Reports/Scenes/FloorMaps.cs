using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Rendering;

namespace RenderFarm.Reports.Scenes;

/// <summary>How loud and how clear the source is, over the room's floor.</summary>
internal static class FloorMaps
{
    /// <summary>Metres over the floor: a seated listener's ears, as in ISO 3382-1.</summary>
    public const double EarHeight = 1.2;

    private const int Columns = 44;
    private const int Rows = 30;
    private const int PixelsPerCell = 10;
    private const double FloorStepMetres = 0.2;

    /// <summary>None if the scene has no reverberation.</summary>
    public static PlotModel[] Of(SceneStudy study, CancellationToken cancellation)
    {
        if (study.Scene.Room is not { Tail: not null, Shape: var shape })
        {
            return [];
        }

        Vec3 source = study.Source.Placement.Trajectory.At(study.Time).Position;
        Vec3 size = shape.Bounds.High - shape.Bounds.Low;
        double cell = Math.Max(size.X / Columns, size.Y / Rows);
        Vec3 low = shape.Bounds.Low + ((size - new Vec3(Columns * cell, Rows * cell, size.Z)) / 2);
        var survey = new RoomSurvey(study.Scene, source);
        (double, double) Survey(int column, int row) =>
            Ears(shape, low + new Vec3((column + 0.5) * cell, (row + 0.5) * cell, 0)) is { } ears
                ? survey.At(ears)
                : (double.NaN, double.NaN);
        (double Strength, double Clarity)[][] cells = [.. Enumerable.Range(0, Columns).AsParallel().AsOrdered()
            .WithCancellation(cancellation)
            .Select(column => Enumerable.Range(0, Rows).Select(row => Survey(column, row)).ToArray())];

        PlotModel Map(string title, Func<(double Strength, double Clarity), double> pick, OxyPalette palette)
        {
            double[][] values = [.. cells.Select(column => column.Select(pick).ToArray())];
            (double min, double max) = Range(values);
            PlotModel model = Figure.Panel(
                title, Figure.Linear("x (m)", low.X, low.X + (Columns * cell)), Figure.Linear("y (m)", low.Y, low.Y + (Rows * cell)));
            model.AddPicture(values, "dB", min, max, palette);
            model.PlotMargins = new OxyThickness(56, 4, Figure.PanelWidth - 84 - (Columns * PixelsPerCell), 50);
            model.Axes.OfType<LinearColorAxis>().Single().InvalidNumberColor = OxyColors.Transparent;
            model.Series.OfType<HeatMapSeries>().Single().Interpolate = false;
            model.Series.Add(new ScatterSeries
            {
                MarkerType = MarkerType.Circle,
                MarkerFill = OxyColors.White,
                MarkerStroke = OxyColors.Black,
                Points = { new ScatterPoint(source.X, source.Y) },
            });
            return model;
        }

        return
        [
            Map("Strength G at 1 kHz", values => values.Strength, OxyPalettes.Inferno(255)),
            Map("Clarity C80 at 1 kHz", values => values.Clarity, OxyPalettes.Viridis(255)),
        ];
    }

    /// <summary>Over the lowest floor above a point, so that the map follows raked seats. Null where no listener fits.</summary>
    private static Vec3? Ears(RoomShape shape, Vec3 below)
    {
        for (double z = below.Z; z < shape.Bounds.High.Z; z += FloorStepMetres)
        {
            Vec3 ears = below with { Z = Math.Min(z + EarHeight, (z + shape.Bounds.High.Z) / 2) };
            if (shape.Clearance(below with { Z = z + 0.01 }) > 0 && shape.Clearance(ears) > 0)
            {
                return ears;
            }
        }

        return null;
    }

    /// <summary>The few cells beside the source would else take most of the colours.</summary>
    private static (double Min, double Max) Range(double[][] values)
    {
        double[] sorted = [.. values.SelectMany(column => column).Where(double.IsFinite).DefaultIfEmpty(0).Order()];
        double min = Math.Floor(sorted[sorted.Length / 50]);
        return (min, Math.Max(Math.Ceiling(sorted[^(1 + (sorted.Length / 50))]), min + 4));
    }
}
