using System.Text.RegularExpressions;
using CsCheck;

namespace RenderFarm.Formats.Tests;

/// <summary>Damaged copies of good input. They shrink toward fewer edits.</summary>
internal static partial class Mutations
{
    private static readonly string[] Awkward =
        ["0", "-1", "1", "2", "1e308", "1e-300", "99999999999", "0.0001", "NaN", "", "~",
            "[]", "{}", "\"", "*first", "&a", "x", ",", ";", "\n", "\t", "é", "- ", ": ", "#"];

    [GeneratedRegex(@"[\w.-]+|\s+|.")]
    private static partial Regex Token { get; }

    /// <summary>Replaces a token or two, as often a number as not, by an awkward one or by another from the text.</summary>
    public static Gen<string> Of(string text)
    {
        string[] tokens = [.. Token.Matches(text).Select(match => match.Value)];
        int[] numbers = [.. Enumerable.Range(0, tokens.Length).Where(i => char.IsDigit(tokens[i][^1]))];
        Gen<int> places = Gen.OneOf(Gen.Int[0, tokens.Length - 1], Gen.OneOf(numbers));
        Gen<string> words = Gen.Frequency((3, Gen.OneOf(Awkward)), (1, Gen.OneOf(tokens)));
        return Gen.Select(places, words).Array[1, 2].Select(edits => string.Concat(Edited(tokens, edits)));
    }

    /// <summary>Overwrites up to three bytes, and now and then cuts the file short.</summary>
    public static Gen<byte[]> Of(byte[] bytes)
    {
        Gen<byte> values = Gen.Frequency((4, Gen.OneOf<byte>(0, 1, 0x7F, 0xFF)), (1, Gen.Byte));
        Gen<int> lengths = Gen.Frequency((7, Gen.Const(bytes.Length)), (1, Gen.Int[1, bytes.Length]));
        return Gen.Select(Gen.Select(Gen.Int[0, bytes.Length - 1], values).Array[1, 3], lengths)
            .Select((edits, length) => Edited(bytes, edits)[..length]);
    }

    /// <summary>
    /// Requires a result or a clean error from each case. Both must occur, or the damage is too slight or too great to show anything.
    /// </summary>
    public static void AreReadOrRefused<T>(this Gen<T> damaged, int cases, Action<T> read)
    {
        int refused = 0;
        damaged.Holds(cases, input =>
        {
            try
            {
                read(input);
            }
            catch (InputException error)
            {
                Assert.Matches(@"^[\w.]+:", error.Message);
                refused++;
            }
        });

        Assert.InRange(refused, cases / 50, cases - (cases / 50));
    }

    private static T[] Edited<T>(T[] original, (int At, T Value)[] edits)
    {
        T[] copy = [.. original];
        foreach ((int at, T value) in edits)
        {
            copy[at] = value;
        }

        return copy;
    }
}
