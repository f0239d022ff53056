using System.Globalization;
using System.Text.RegularExpressions;
using RenderFarm.Formats;

namespace RenderFarm.Studio.Scenes;

/// <summary>A mistake or a warning of the scene's reader.</summary>
/// <param name="Line">Counted from 1; null if it is about the whole text.</param>
internal sealed partial record SceneMessage(int? Line, string Text, bool IsWarning)
{
    [GeneratedRegex(@"\A:(?<line>[0-9]+)?:? (?<text>.*)")]
    private static partial Regex Place { get; }

    /// <param name="message">Such as <c>hall.yaml:3: wrong.</c></param>
    public static SceneMessage Parse(string message, string fileName, bool isWarning)
    {
        string prefix = PlainText.Line(fileName);
        if (!message.StartsWith(prefix, StringComparison.Ordinal) || Place.Match(message[prefix.Length..]) is not { Success: true } place)
        {
            return new SceneMessage(null, message, isWarning);
        }

        Group line = place.Groups["line"];
        int? number = line.Success ? int.Parse(line.Value, CultureInfo.InvariantCulture) : null;
        return new SceneMessage(number, place.Groups["text"].Value, isWarning);
    }
}
