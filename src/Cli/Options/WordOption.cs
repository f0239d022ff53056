using System.CommandLine;
using RenderFarm.Client.Contracts;
using RenderFarm.Formats;

namespace RenderFarm.Cli.Options;

/// <summary>An option that takes the name of one of an enum's values. The library's own would take any number too.</summary>
internal sealed class WordOption<T> : Option<string?>
    where T : struct, Enum
{
    private static readonly string[] Words = Array.ConvertAll(Enum.GetValues<T>(), value => value.Word());

    public WordOption(string name, string description)
        : base(name)
    {
        Description = description;
        HelpName = string.Join('|', Words);
    }

    /// <exception cref="InputException">It is some other word.</exception>
    public T? Read(ParseResult call) => call.GetValue(this) switch
    {
        null => null,
        var word when Words.Contains(word, StringComparer.OrdinalIgnoreCase) => Enum.Parse<T>(word, ignoreCase: true),
        var word => throw new InputException(PlainText.Line($"{Name}: `{word}` is not a choice; {Spelling.Suggest(word, Words)}")),
    };
}
