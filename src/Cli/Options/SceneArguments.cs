using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats;

namespace RenderFarm.Cli.Options;

internal static class SceneArguments
{
    private static readonly string[] Extensions = [".yaml", ".yml", ".json"];

    /// <summary>Replaces each folder by the scenes directly in it, in order of name.</summary>
    public static string[] Expand(string[] arguments) => [.. arguments.SelectMany(ScenesNamedBy)];

    /// <summary>Does something for each scene. A wrong one is reported and the rest go on, so a large batch is not lost to it.</summary>
    /// <returns>The exit status.</returns>
    public static async Task<int> ForEachAsync(string[] scenes, Func<int, Task> action)
    {
        int wrong = 0;
        for (int i = 0; i < scenes.Length; i++)
        {
            try
            {
                await action(i);
            }
            catch (InputException error)
            {
                Output.Error(error.Message);
                wrong++;
            }
        }

        if (wrong > 0 && scenes.Length > 1)
        {
            Output.Error($"{wrong} of {scenes.Length} scenes had problems.");
        }

        return wrong > 0 ? ExitStatus.WrongInput : ExitStatus.Done;
    }

    private static string[] ScenesNamedBy(string argument)
    {
        if (argument == "")
        {
            throw new InputException("A scene's name is empty; give a file or a folder.");
        }

        if (argument.StartsWith('-') && !Path.Exists(argument))
        {
            throw new InputException($"`{argument}` is not an option of this command; see --help.");
        }

        return Directory.Exists(argument) ? ScenesIn(argument) : [argument];
    }

    /// <summary>Passes over hidden files, and the schema that <c>init</c> writes.</summary>
    private static bool IsScene(string name) => Extensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase)
        && !name.StartsWith('.') && !name.EndsWith(".schema.json", StringComparison.OrdinalIgnoreCase);

    private static string[] ScenesIn(string folder)
    {
        string[] scenes =
            [.. Directory.EnumerateFiles(folder).Where(path => IsScene(Path.GetFileName(path))).Order(StringComparer.Ordinal)];
        return scenes is []
            ? throw new InputException($"{folder}: there is no {string.Join(", ", Extensions)} file in this folder.")
            : scenes;
    }
}
