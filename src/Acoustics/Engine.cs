namespace RenderFarm.Acoustics;

public static class Engine
{
    /// <summary>Goes up with every change that alters rendered bits. Processes that share a job must agree on it.</summary>
    public static int Version => 6;
}
