using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace RenderFarm.Reports;

/// <summary>The look that all plots share, and their way into SVG.</summary>
internal static class Figure
{
    public const int PanelWidth = 600;
    public const int PanelHeight = 400;

    /// <summary>Okabe and Ito's, which stay apart for colour-blind readers.</summary>
    public static IReadOnlyList<OxyColor> Colours { get; } =
        Array.ConvertAll(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555"], OxyColor.Parse);

    public static PlotModel Panel(string title, Axis across, Axis up)
    {
        (across.Position, up.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        var model = new PlotModel
        {
            Title = Literal(title),
            TitleFontSize = 14,
            DefaultFont = "Arial",
            DefaultColors = [.. Colours],
            Padding = new OxyThickness(8, 8, 20, 8),
            Axes = { across, up },
        };
        model.Legends.Add(new Legend
        {
            LegendPosition = LegendPosition.TopRight,
            LegendBackground = OxyColor.FromAColor(220, OxyColors.White),
        });
        return model;
    }

    public static LinearAxis Linear(string title, double min = double.NaN, double max = double.NaN, double step = double.NaN) =>
        Gridded(new LinearAxis { Title = title, Minimum = min, Maximum = max, MajorStep = step });

    public static LogarithmicAxis Logarithmic(string title) =>
        Gridded(new LogarithmicAxis { Title = title, MinorGridlineStyle = LineStyle.Dot, MinimumPadding = 0.03, MaximumPadding = 0.03 });

    public static LogarithmicAxis Hertz(double min, double max) =>
        Gridded(new LogarithmicAxis { Title = "Frequency (Hz)", Minimum = min, Maximum = max, MinorGridlineStyle = LineStyle.Dot });

    public static LineSeries AddLine(this PlotModel model, string? title, IEnumerable<(double X, double Y)> points)
    {
        var line = new LineSeries { Title = title is null ? null : Literal(title), StrokeThickness = 1.5 };
        line.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        model.Series.Add(line);
        return line;
    }

    public static PlotModel WithLegendBelow(this PlotModel model)
    {
        LegendBase legend = model.Legends[0];
        (legend.LegendPlacement, legend.LegendPosition) = (LegendPlacement.Outside, LegendPosition.BottomCenter);
        (legend.LegendOrientation, legend.LegendItemSpacing, legend.LegendSymbolLength) = (LegendOrientation.Horizontal, 6, 12);
        return model;
    }

    /// <summary>Fills the panel with a picture, given as columns from left to right, each from the bottom up.</summary>
    public static PlotModel AddPicture(this PlotModel model, double[][] columns, string unit, double min, double max, OxyPalette palette)
    {
        var values = new double[columns.Length, columns[0].Length];
        for (int i = 0; i < values.Length; i++)
        {
            (int x, int y) = Math.DivRem(i, columns[0].Length);
            values[x, y] = Math.Clamp(columns[x][y], min, max);
        }

        (Axis across, Axis up) = (model.Axes[0], model.Axes[1]);
        model.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Title = unit,
            Minimum = min,
            Maximum = max,
            Palette = palette,
        });
        model.Series.Add(new HeatMapSeries
        {
            Data = values,
            X0 = across.Minimum,
            X1 = across.Maximum,
            Y0 = up.Minimum,
            Y1 = up.Maximum,
            CoordinateDefinition = HeatMapCoordinateDefinition.Edge,
        });
        return model;
    }

    /// <summary>Panels in rows, as one SVG document.</summary>
    /// <param name="id">Differs for each picture in a page.</param>
    public static string Svg(string id, int columns, int panelHeight, params PlotModel[] panels)
    {
        XNamespace svg = "http://www.w3.org/2000/svg";
        (int width, int height) = (columns * PanelWidth, (panels.Length + columns - 1) / columns * panelHeight);
        XElement Placed(PlotModel panel, int i)
        {
            // Each export numbers its clip paths from 1. Text is placed by its baseline, the one way that all viewers know.
            var exporter = new SvgExporter
            {
                Width = PanelWidth,
                Height = panelHeight,
                IsDocument = false,
                UseVerticalTextAlignmentWorkaround = true,
            };
            exporter.TextMeasurer = new RoomyMeasurer();
            XElement drawn = XElement.Parse(exporter.ExportToString(panel));
            foreach (XAttribute attribute in drawn.Descendants().Attributes())
            {
                attribute.Value = attribute.Name.LocalName switch
                {
                    "id" or "clip-path" => attribute.Value.Replace("clipPath", $"{id}{i}clip", StringComparison.Ordinal),
                    "font-family" => "Arial, 'Liberation Sans', Helvetica, sans-serif",
                    _ => attribute.Value,
                };
            }

            // An HTML parser knows a picture's link by its plain name, but not under a prefix that the XML writer makes up.
            foreach (XElement image in drawn.Descendants(svg + "image"))
            {
                image.ReplaceAttributes(
                    image.Attributes().Where(a => !a.IsNamespaceDeclaration).Select(a => new XAttribute(a.Name.LocalName, a.Value)));
            }

            return new XElement(svg
                + "g", new XAttribute("transform", $"translate({i % columns * PanelWidth} {i / columns * panelHeight})"), drawn.Elements());
        }

        return new XElement(
            svg + "svg",
            new XAttribute("viewBox", $"0 0 {width} {height}"),
            new XAttribute("width", width),
            new XAttribute("height", height),
            new XElement(svg + "rect", new XAttribute("width", "100%"), new XAttribute("height", "100%"), new XAttribute("fill", "white")),
            panels.Select(Placed)).ToString(SaveOptions.DisableFormatting);
    }

    /// <summary>OxyPlot would set "_{" and "^{" as sub- and superscripts; a zero-width space keeps them as they were typed.</summary>
    public static string Literal(string text) => Markup.ForXml(text).Replace("{", "\u200B{", StringComparison.Ordinal);

    private static TAxis Gridded<TAxis>(TAxis axis)
        where TAxis : Axis
    {
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = axis.MinorGridlineColor = OxyColor.FromRgb(225, 225, 225);
        axis.AxisTitleDistance = 12;
        return axis;
    }

    /// <summary>The viewer chooses the font, so text is given the room that a wide one needs.</summary>
    private sealed class RoomyMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.66 * fontSize * text.Length, 1.2 * fontSize);
    }
}
