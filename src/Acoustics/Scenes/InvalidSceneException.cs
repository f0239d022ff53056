namespace RenderFarm.Acoustics.Scenes;

/// <summary>Something in a scene that would make it render wrongly.</summary>
/// <param name="Member">Where it is, as in <c>Sources[2].Placement</c>.</param>
/// <param name="Message">What is wrong, and what to do.</param>
public sealed record SceneProblem(string Member, string Message)
{
    /// <summary>The source that it is about, if any.</summary>
    public Source? Source { get; init; }
}

/// <summary>A scene breaks <see cref="SceneRules"/>. The message has one problem a line.</summary>
public sealed class InvalidSceneException(IReadOnlyList<SceneProblem> problems)
    : ArgumentException(string.Join('\n', problems.Select(problem => $"{problem.Member}: {problem.Message}")))
{
    public IReadOnlyList<SceneProblem> Problems { get; } = problems;
}
