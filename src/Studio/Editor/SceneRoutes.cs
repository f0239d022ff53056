using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats;
using RenderFarm.Studio.Editing;
using RenderFarm.Studio.Scenes;

namespace RenderFarm.Studio.Editor;

/// <summary>From text to what is drawn, and from what is done in the views back to text.</summary>
internal static class SceneRoutes
{
    public static void MapSceneRoutes(this IEndpointRouteBuilder app, Workspace workspace)
    {
        app.MapPost("/api/scene", (TextRequest request) => Describe(workspace.Loader.Load(request.Text.ReplaceLineEndingsWithFeeds())));
        app.MapPost("/api/poses", (PosesRequest request) => PoseWindow.Of(workspace.Scene(request.Scene), request.Seconds));

        EditReply Apply(string id, Func<LoadedScene, Edit> edit) => SceneRoutes.Apply(workspace, workspace.Scene(id), edit);
        app.MapPost("/api/edits/move", (MoveRequest move) =>
            Apply(move.Scene, loaded => PlacementEdits.Move(loaded, move.Target, new Vec3(move.X, move.Y, move.Z))));
        app.MapPost("/api/edits/turn", (TurnRequest turn) =>
            Apply(turn.Scene, loaded => PlacementEdits.Turn(loaded, turn.Target, turn.Yaw, turn.Pitch)));
        app.MapPost("/api/edits/add-keyframe", (KeyframeRequest add) =>
            Apply(add.Scene, loaded => PlacementEdits.AddKeyframe(loaded, add.Target, add.Seconds)));
        app.MapPost("/api/edits/remove", (RemoveRequest remove) =>
            Apply(remove.Scene, loaded => PlacementEdits.Remove(loaded, remove.Target)));
        app.MapPost("/api/edits/add-source", (SourceRequest add) => Apply(add.Scene, loaded => NewSource.Add(loaded, add.Name, add.Sound)));
        app.MapPost("/api/edits/choose", (ChoiceRequest choice) =>
            Apply(choice.Scene, loaded => Choices.Choose(loaded, choice.Id, choice.Value)));
    }

    private static SceneReply Describe(LoadResult result) =>
        new(result.Loaded is null ? null : SceneView.Of(result.Loaded), result.Messages, result.FilesVersion);

    /// <summary>An edit that would make a mistake is refused, since views that cannot be drawn could not take it back.</summary>
    private static EditReply Apply(Workspace workspace, LoadedScene loaded, Func<LoadedScene, Edit> edit)
    {
        EditedText edited = edit(loaded).ApplyTo(loaded);
        LoadResult result = workspace.Loader.Load(edited.Text);
        IEnumerable<string> mistakes = result.Messages.Where(message => !message.IsWarning).Select(message => message.Text);
        return result.Loaded is null
            ? throw new InputException($"Nothing was changed. {string.Join(' ', mistakes)}")
            : new EditReply(edited.Text, edited.Note, Describe(result));
    }

    /// <param name="View">Null if the text has mistakes.</param>
    private sealed record SceneReply(SceneView? View, IReadOnlyList<SceneMessage> Messages, int FilesVersion);

    private sealed record EditReply(string Text, string? Note, SceneReply Result);

    private sealed record TextRequest(string Text);

    private sealed record PosesRequest(string Scene, double Seconds);

    /// <param name="X">Metres to move by, as are the other two.</param>
    private sealed record MoveRequest(string Scene, string Target, double X, double Y, double Z);

    private sealed record TurnRequest(string Scene, string Target, double? Yaw = null, double? Pitch = null);

    private sealed record KeyframeRequest(string Scene, string Target, double Seconds);

    private sealed record RemoveRequest(string Scene, string Target);

    private sealed record SourceRequest(string Scene, string Name, string Sound);

    private sealed record ChoiceRequest(string Scene, string Id, string Value);
}
