using System.CommandLine;
using System.Reflection;
using RenderFarm.Cli.Commands;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Palettes;

namespace RenderFarm.Cli.Tests;

/// <summary>A command's class follows from its words, and the architecture's tests hold each class to its file.</summary>
public sealed class CommandLayoutTests
{
    private static readonly string Namespace = typeof(CommandTree).Namespace!;

    [Fact]
    public void Each_command_is_made_by_the_class_that_its_words_name_and_nothing_else_is_among_them()
    {
        Dictionary<string, Command> expected = Below(CommandTree.Create(), Namespace).ToDictionary();
        Type[] classes = Array.FindAll(typeof(CommandTree).Assembly.GetTypes(), type =>
            !type.IsNested && type != typeof(CommandTree) && type.FullName!.StartsWith($"{Namespace}.", StringComparison.Ordinal));

        Assert.Contains($"{Namespace}.Console.Cluster.DownUnreachableCommand", expected.Keys);
        Assert.Equal(expected.Keys.Order(), classes.Select(type => type.FullName).Order());
        Assert.All(classes, type => Assert.Equal(expected[type.FullName!].Description, Create(type).Description));
    }

    private static IEnumerable<(string ClassName, Command Command)> Below(Command parent, string prefix) =>
        parent.Subcommands.SelectMany(command =>
        {
            string name = string.Concat(command.Name.Split('-').Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
            return Below(command, $"{prefix}.{name}").Prepend(($"{prefix}.{name}Command", command));
        });

    private static Command Create(Type type)
    {
        object[] available = [new PaletteHost(new ClientOptions(), session: null), Array.Empty<Command>()];
        MethodInfo factory = type.GetMethod("Create")!;
        object[] arguments = [.. factory.GetParameters().Select(parameter => available.First(parameter.ParameterType.IsInstanceOfType))];
        return (Command)factory.Invoke(null, arguments)!;
    }
}
