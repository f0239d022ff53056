using System.Numerics;
using OxyPlot;
using OxyPlot.Legends;
using OxyPlot.Series;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Reports;

/// <summary>Pictures of a head's common poles and of a headphone's correction, as SVG documents.</summary>
public static class HrtfPlots
{
    public static string PolesAndZeros(CapzFit fit, string name)
    {
        const double Reach = 1.6;
        PlotModel model = Figure.Panel(
            $"{name}: J = {fit.ErrorDecibels:0.0} dB", Figure.Linear("Real", -Reach, Reach, 0.5),
            Figure.Linear("Imaginary", -Reach, Reach, 0.5));
        model.PlotType = PlotType.Cartesian;
        model.AddLine(null, Enumerable.Range(0, 361).Select(degree => (double.CosPi(degree / 180.0), double.SinPi(degree / 180.0)))).Color =
            OxyColors.Gray;

        void Mark(string title, IEnumerable<Complex> roots, MarkerType marker, OxyColor colour)
        {
            var series = new ScatterSeries
            {
                Title = title,
                MarkerType = marker,
                MarkerStroke = colour,
                MarkerFill = OxyColors.White,
                MarkerStrokeThickness = 1.5,
            };
            series.Points.AddRange(roots.Select(root => new ScatterPoint(root.Real, root.Imaginary, size: 4)));
            model.Series.Add(series);
        }

        Mark($"{fit.Zeros.Count} zeros: left ear, source ahead", fit.Zeros, MarkerType.Circle, Figure.Colours[0]);
        Mark($"{fit.Poles.Count} common poles", fit.Poles, MarkerType.Cross, Figure.Colours[1]);
        return Figure.Svg("roots", 1, Figure.PanelWidth, model);
    }

    public static string Equalization(Headphones headphones, string name)
    {
        double[] frequencies = [.. Enumerable.Range(0, 480).Select(i => 20 * double.Exp2(i / 48.0))];
        double reference = (headphones.Left.At(1000) + headphones.Right.At(1000)) / 2;
        PlotModel Panel(string ear, BandCurve measured, BandCurve correction)
        {
            PlotModel model = Figure.Panel($"{name}: {ear} ear", Figure.Hertz(20, 20000), Figure.Linear("dB", -30, 25, 10));
            model.AddLine(headphones.IsCorrection ? "implied" : "measured", frequencies.Select(f => (f, measured.At(f) - reference)));
            model.AddLine("correction", frequencies.Select(f => (f, correction.At(f))));
            model.AddLine("together", frequencies.Select(f => (f, measured.At(f) - reference + correction.At(f))));
            model.Legends[0].LegendPosition = LegendPosition.BottomLeft;
            return model;
        }

        BandCurve[] corrections = headphones.Correction();
        return Figure.Svg("phones", 2, Figure.PanelHeight, Panel("left", headphones.Left, corrections[0]),
            Panel("right", headphones.Right, corrections[1]));
    }
}
