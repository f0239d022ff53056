using System.CommandLine;
using RenderFarm.Cli;
using RenderFarm.Cli.Commands;
using RenderFarm.Cli.Farm;
using RenderFarm.Cli.Hrtf;
using RenderFarm.Cli.Palettes;
using RenderFarm.Client.Contracts;

var root = new RootCommand("Renders moving sound sources in a room to binaural audio, on one machine or on a farm.")
{
    InitCommand.Create(),
    RenderCommand.Create(),
    ValidateCommand.Create(),
    PathsCommand.Create(),
    IrCommand.Create(),
    LabelsCommand.Create(),
    ReportCommand.Create(),
    MaterialsCommand.Create(),
    HrtfCommand.Create(),
    CoordinatorCommand.Create(),
    NodeCommand.Create(),
    CertsCommand.Create(),
    SubmitCommand.Create(),
    JobsCommand.Create(),
    StatusCommand.Create(),
    FetchCommand.Create(),
    ControlCommands.Create(JobAction.Pause),
    ControlCommands.Create(JobAction.Resume),
    ControlCommands.Create(JobAction.Cancel),
    ControlCommands.Create(JobAction.Retry),
    DeleteCommand.Create(),
    NodesCommand.Create(),
    ConsoleCommand.Create(),
};

return await CommandRunner.RunAsync(root, args, path => $"renderfarm {path}".TrimEnd() + " --help");
