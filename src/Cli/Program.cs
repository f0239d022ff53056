using RenderFarm.Cli.Commands;
using RenderFarm.Cli.Invocation;

return await CommandRunner.RunAsync(CommandTree.Create(), args, path => $"renderfarm {path}".TrimEnd() + " --help");
