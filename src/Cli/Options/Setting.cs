using System.CommandLine;
using RenderFarm.Formats;

namespace RenderFarm.Cli.Options;

/// <summary>
/// An option that an environment variable can stand in for. The variable is read only when the value is needed, so
/// <c>--help</c> never shows a secret as a default.
/// </summary>
internal sealed class Setting
{
    private readonly Option<string?> _option;
    private readonly string _variable;

    public Setting(string name, string helpName, string description, string? variable = null)
    {
        _variable = variable ?? VariableFor(name);
        _option = new Option<string?>(name) { HelpName = helpName, Description = $"{description} [{_variable}]" };
    }

    public static implicit operator Option(Setting setting) => setting._option;

    public static string VariableFor(string option) => "RENDERFARM_" + option.TrimStart('-').Replace('-', '_').ToUpperInvariant();

    /// <returns>Null if it is not set.</returns>
    public string? Text(ParseResult call) => call.GetValue(_option) switch
    {
        "" => throw new InputException($"{_option.Name} is empty; give it a value, or leave it out."),
        null => Environment.GetEnvironmentVariable(_variable) is { Length: > 0 } text ? text : null,
        var text => text,
    };

    /// <param name="parse">Throws <see cref="FormatException"/>, with a message that says what is wanted.</param>
    public T Read<T>(ParseResult call, Func<string, T> parse, T unset)
    {
        try
        {
            return Text(call) is { } text ? parse(text) : unset;
        }
        catch (FormatException error)
        {
            throw new InputException($"{(call.GetValue(_option) is null ? _variable : _option.Name)}: {error.Message}");
        }
    }
}

/// <summary>A <see cref="Setting"/> that is on or off.</summary>
internal sealed class Flag(string name, string description)
{
    private readonly Option<bool> _option = new(name) { Description = $"{description} [{Setting.VariableFor(name)}]" };

    public static implicit operator Option(Flag flag) => flag._option;

    public bool IsOn(ParseResult call) => call.GetResult(_option) is { Implicit: false }
        ? call.GetValue(_option)
        : Environment.GetEnvironmentVariable(Setting.VariableFor(name))?.ToLowerInvariant() switch
        {
            "1" or "true" => true,
            null or "" or "0" or "false" => false,
            var other => throw new InputException($"{Setting.VariableFor(name)}: `{other}` is neither true nor false."),
        };
}
