using System.CommandLine;
using RenderFarm.Cli;

var root = new RootCommand("Renders moving sound sources in a room to binaural audio, on one machine or on a farm.");

return await CommandRunner.RunAsync(root, args);
