using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace RenderFarm.Formats.Documents;

/// <summary>What comes along when a scene is copied from a web page or a chat. The YAML parser would blame something else.</summary>
internal static partial class PastedText
{
    private const string OddSpace = @"[\u00A0\u2000-\u200D\u202F\u205F\u2060\u3000\uFEFF]";

    [GeneratedRegex(@"^ {0,3}(```|~~~)", RegexOptions.Multiline)]
    private static partial Regex Fence { get; }

    /// <summary>In an indentation or after punctuation, and not in a comment. Inside a name it does no harm.</summary>
    [GeneratedRegex($@"^(?:[ -]*|[^#\n]*?[:,\[\]{{}}] *)(?<space>{OddSpace})", RegexOptions.Multiline)]
    private static partial Regex SpaceInSyntax { get; }

    /// <summary>The space has made syntax part of a word, or a number into one.</summary>
    [GeneratedRegex($@"^(?:-|\w+:)(?<space>{OddSpace})|^(?<space>{OddSpace})+[-+\[{{]?[\d.]*$|^[-+]?[\d.]+(?<space>{OddSpace})$")]
    private static partial Regex SpaceInValue { get; }

    [GeneratedRegex($@"^(?<space>{OddSpace})|(?<space>{OddSpace})$")]
    private static partial Regex SpaceAtEnd { get; }

    /// <summary>What may have kept a text from being parsed, if anything.</summary>
    public static (int Line, string Message)? Cause(string text)
    {
        int LineOf(Capture found) => text.AsSpan(0, found.Index).Count('\n') + 1;
        return Fence.Match(text) is { Success: true } fence
            ? (LineOf(fence), $"this {fence.Value.Trim()} is a Markdown fence, and no part of the scene; remove it, at both ends.")
            : SpaceInSyntax.Match(text) is { Success: true } space ? (LineOf(space), About(space))
            : null;
    }

    /// <summary>What is wrong with a word that has no quotes, if anything.</summary>
    public static string? ProblemIn(string word, bool isKey) =>
        Ascii.IsValid(word) ? null
        : SpaceInValue.Match(word) is { Success: true } inside ? About(inside)
        : isKey && SpaceAtEnd.Match(word) is { Success: true } atEnd ? About(atEnd)
        : null;

    private static string About(Match found)
    {
        char space = found.Groups["space"].Value[0];
        string kind = space is '\u00A0' or '\u202F' ? "a no-break space"
            : char.GetUnicodeCategory(space) == UnicodeCategory.Format ? "an invisible character"
            : "a typographic space";
        return $"there is {kind} (U+{(int)space:X4}) here, as web pages have; replace each one in the file with an ordinary space.";
    }
}
