using Fastenshtein;

namespace RenderFarm.Formats;

public static class Spelling
{
    /// <summary>Enough for the built-in materials and grounds.</summary>
    private const int MaxListed = 50;

    /// <summary>The end of a message about a word that is not one of the choices: the nearest, or else the list.</summary>
    public static string Suggest(string word, IReadOnlyCollection<string> choices)
    {
        string typed = word[..Math.Min(word.Length, 100)].ToLowerInvariant();
        int Distance(string choice) =>
            Math.Min(typed.Length, choice.Length) >= 3
            && (choice.Contains(typed, StringComparison.OrdinalIgnoreCase) || typed.Contains(choice, StringComparison.OrdinalIgnoreCase))
                ? Math.Min(2, Levenshtein.Distance(typed, choice.ToLowerInvariant()))
                : Levenshtein.Distance(typed, choice.ToLowerInvariant());

        // Among equally near words, one with the same letters is most likely: two of them were swapped.
        string? nearest = choices.OrderBy(Distance).ThenBy(choice => typed.Except(choice).Count()).FirstOrDefault();
        return nearest is not null && Distance(nearest) <= Math.Min(Math.Max(2, typed.Length / 3), typed.Length - 1)
            ? $"did you mean `{nearest}`?"
            : $"use one of: {string.Join(", ", choices.Take(MaxListed))}{(choices.Count > MaxListed ? ", ..." : ".")}";
    }
}
