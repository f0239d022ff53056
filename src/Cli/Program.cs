using System.CommandLine;
using RenderFarm.Cli;
using RenderFarm.Cli.Commands;

var root = new RootCommand("Renders moving sound sources in a room to binaural audio, on one machine or on a farm.")
{
    RenderCommand.Create(),
    ValidateCommand.Create(),
    PathsCommand.Create(),
    IrCommand.Create(),
};

return await CommandRunner.RunAsync(root, args);
