using System.CommandLine;

namespace RenderFarm.Cli.Commands;

/// <summary>Each command is in the file that its words name: <c>hrtf info</c> is in <c>Commands/Hrtf/InfoCommand.cs</c>.</summary>
internal static class CommandTree
{
    public static RootCommand Create() =>
        new("Renders moving sound sources in a room for ears, microphones or loudspeakers, on one machine or on a farm.")
        {
            InitCommand.Create(),
            RenderCommand.Create(),
            ValidateCommand.Create(),
            PathsCommand.Create(),
            IrCommand.Create(),
            LabelsCommand.Create(),
            ReportCommand.Create(),
            StudioCommand.Create(),
            MaterialsCommand.Create(),
            HrtfCommand.Create(),
            PipeCommand.Create(),
            CoordinatorCommand.Create(),
            NodeCommand.Create(),
            CertsCommand.Create(),
            SubmitCommand.Create(),
            JobsCommand.Create(),
            StatusCommand.Create(),
            FetchCommand.Create(),
            PauseCommand.Create(),
            ResumeCommand.Create(),
            CancelCommand.Create(),
            RetryCommand.Create(),
            DeleteCommand.Create(),
            NodesCommand.Create(),
            ConsoleCommand.Create(),
        };
}
