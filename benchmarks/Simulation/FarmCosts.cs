namespace RenderFarm.Benchmarks.Simulation;

/// <summary>All that is measured before a simulation. The scheduler's own time is measured while it runs.</summary>
/// <param name="SceneBytes">The scene and its recordings, which each node fetches once.</param>
/// <param name="PrepareSeconds">What a node takes to read and prepare the scene before its first task.</param>
internal sealed record FarmCosts(TaskCosts Tasks, StoreCosts Store, double JournalSeconds, long SceneBytes, double PrepareSeconds);
