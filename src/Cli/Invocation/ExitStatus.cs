namespace RenderFarm.Cli.Invocation;

internal static class ExitStatus
{
    public const int Done = 0;

    /// <summary>Anything that is not the caller's mistake, an interruption included.</summary>
    public const int Failed = 1;

    /// <summary>The input or the call is wrong.</summary>
    public const int WrongInput = 2;
}
