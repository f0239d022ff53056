namespace RenderFarm.Architecture.Tests;

/// <summary>Which way references may point. docs/architecture.md says what each project is for.</summary>
internal static class Layers
{
    /// <summary>The files directly in a project's folder.</summary>
    public const string Top = ".";

    /// <summary>What each project may use, along with whatever those may.</summary>
    public static readonly Dictionary<string, string[]> Projects = new()
    {
        ["Acoustics"] = [],
        ["Formats"] = ["Acoustics"],
        ["Jobs"] = ["Formats"],
        ["Reports"] = ["Formats"],
        ["Storage"] = ["Formats"],
        ["Client"] = ["Storage"],
        ["Web"] = [],
        ["Shared"] = ["Client", "Jobs", "Web"],
        ["Coordinator"] = ["Shared"],
        ["RenderNode"] = ["Shared"],
        ["Studio"] = ["Jobs", "Reports", "Web"],
        ["Cli"] = ["Coordinator", "RenderNode", "Studio"],
    };

    /// <summary>Each project's folders, lowest first. A folder may use only those before it.</summary>
    public static readonly Dictionary<string, string[]> Folders = new()
    {
        ["Acoustics"] =
        [
            Top, "Dsp/Simd", "Dsp", "Geometry", "Motion", "Signals", "Propagation", "Radiation", "Hrtf", "Arrays", "Measuring",
            "Routing", "Tracing", "Scenes", "Reverb", "Rendering",
        ],
        ["Formats"] = [Top, "Documents", "Tables", "Meshes", "Tracks", "Audio", "Sofa", "Responses", "Scenes", "Recipes", "Heads"],
        ["Jobs"] = [Top, "Datasets"],
        ["Reports"] = [Top, "Scenes", "Recipes", "Heads", "Answers", "Listening"],
        ["Storage"] = [Top, "Caching", "Chunks", "Folders", "S3"],
        ["Client"] = ["Contracts", "Bundles", Top],
        ["Web"] = [Top],
        ["Shared"] = ["Security", "Messages", "Hosting", "Clustering"],
        ["Coordinator"] = ["Ledger", "Persistence", "Scheduling", "Monitoring", "Rendering", "Cleanup", "Actors", "Http", Top],
        ["RenderNode"] = ["Blobs", "Work", Top],
        ["Studio"] = ["Hosting", "Text", "Scenes", "Editing", "Sound", "Editor", "Listening/Stimuli", "Listening/Plans", "Listening"],
        ["Cli"] =
        [
            "Terminal", "Invocation", "Options", "Local", "Pipe", "Farm", "Palettes",
            "Commands/Hrtf/Test", "Commands/Hrtf", "Commands/Console/Actor",
            "Commands/Console/Cluster", "Commands/Console/Farm", "Commands/Console/Job", "Commands/Console/Log", "Commands/Console/Node",
            "Commands/Console", "Commands", Top,
        ],
    };
}
