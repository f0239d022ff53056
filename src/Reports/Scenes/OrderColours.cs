using OxyPlot;

namespace RenderFarm.Reports.Scenes;

/// <summary>The colour of a path by its number of reflections, which is the same in every plot.</summary>
internal static class OrderColours
{
    /// <summary>One for each order that a scene file can ask for. The low orders, which matter most, are strong and far apart.</summary>
    private static readonly OxyColor[] Colours = Array.ConvertAll(
        [
            "#0072B2", "#E67E00", "#009E73", "#8E44AD", "#222222", "#56C8F0", "#D7191C", "#B5BD00", "#FF9BD2", "#7F4F24", "#999999",
            "#1B1B8F", "#8FE08F", "#FFD92F", "#005A5A", "#F032E6", "#C9B3F5", "#F5C9A0", "#5A6B00", "#7A0035", "#A8E6E0",
        ],
        OxyColor.Parse);

    public static OxyColor Of(int order) => Colours[order];
}
