using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Actors;

namespace RenderFarm.Coordinator.Http;

/// <summary>The ranges of clips that a recipe's job makes in place of a result.</summary>
internal sealed class RangeRoutes(FarmGateway farm)
{
    public void Map(RouteGroupBuilder job)
    {
        job.MapGet("/ranges", ListAsync).WithName("listRanges").WithSummary("Lists a recipe's ranges, from the one that holds a clip.");
        job.MapPost("/ranges/{index:int}/release", (string id, int index, CancellationToken cancel) =>
                ChangeAsync(new ChangeRange(id, index, RangeAction.Release), cancel))
            .WithName("releaseRange").WithSummary("Removes a range from the store, or spares rendering it.");
        job.MapPost("/ranges/{index:int}/redo", (string id, int index, CancellationToken cancel) =>
                ChangeAsync(new ChangeRange(id, index, RangeAction.Redo), cancel))
            .WithName("redoRange").WithSummary("Renders a range that was released or lost again.");
    }

    private async Task<RangePage> ListAsync(
        string id, int fromClip = 0, int limit = FarmLimits.PageSize, CancellationToken cancel = default) =>
        (await farm.AskAsync<RangesAnswer>(new ListRanges(id, fromClip, FarmRoutes.CheckLimit(limit)), cancel)).Page;

    private async Task<JobStatus> ChangeAsync(ChangeRange change, CancellationToken cancel) =>
        (await farm.AskAsync<JobAnswer>(change, cancel)).Status;
}
