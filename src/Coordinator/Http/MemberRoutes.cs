using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Actors;
using RenderFarm.Shared.Messages;

namespace RenderFarm.Coordinator.Http;

/// <summary>What the console's <c>cluster</c>, <c>actor</c> and <c>log</c> palettes stand on.</summary>
internal sealed class MemberRoutes(MemberGateway members, FarmGateway farm)
{
    private const string AnyMember = "`member` is a member's HOST:PORT. Without it, the coordinator that takes the request answers.";

    public void Map(RouteGroupBuilder api)
    {
        RouteGroupBuilder group = api.MapGroup("").WithTags("Members")
            .ProducesProblem(StatusCodes.Status404NotFound).ProducesProblem(StatusCodes.Status409Conflict);
        group.MapGet("/cluster", ClusterAsync).WithName("getCluster").WithSummary("Lists the members.").WithDescription(AnyMember);
        group.MapGet("/cluster/events",
            (string? member, string? after, CancellationToken cancel) => LinesAsync(member, new ReadClusterEvents(after), cancel))
            .WithName("getClusterEvents").WithSummary("Gives the latest changes of membership.").WithDescription(AnyMember);
        group.MapGet("/log", (string? member, string? after, CancellationToken cancel) => LinesAsync(member, new ReadLog(after), cancel))
            .WithName("getLog").WithSummary("Gives the latest lines of a member's log.").WithDescription(AnyMember);
        group.MapGet("/actors", ActorsAsync).WithName("getActors").WithSummary("Lists a member's actors.").WithDescription(AnyMember);

        group.MapPost("/cluster/down-unreachable", members.DownUnreachable)
            .WithName("downUnreachable").WithSummary("Drops the members that cannot be reached.");
        group.MapPost("/cluster/leave", (string member, CancellationToken cancel) => members.ActAsync(member, MemberAction.Leave, cancel))
            .WithName("leave").WithSummary("Has a member drain, leave and exit.");
        group.MapPost("/cluster/down", (string member, CancellationToken cancel) => members.ActAsync(member, MemberAction.Down, cancel))
            .WithName("down").WithSummary("Drops a member at once. If it is alive, it joins afresh.");
        group.MapPost("/cluster/drain", DrainAsync).WithName("drain").WithSummary("Has a member finish its tasks and take no more.");
    }

    private async Task<ClusterView> ClusterAsync(string? member, CancellationToken cancel) =>
        (await members.AskAsync(member, new ShowCluster(), cancel)).Cluster! with { InCharge = members.InCharge };

    private async Task<LogPage> LinesAsync(string? member, IMemberQuery query, CancellationToken cancel) =>
        (await members.AskAsync(member, query, cancel)).Lines!;

    private async Task<ActorTree> ActorsAsync(string? member, int depth = 4, CancellationToken cancel = default) => depth < 1
        ? throw new RefusalException(ProblemCodes.BadRequest, $"The depth is {depth}; choose 1 or more.")
        : (await members.AskAsync(member, new ShowActors(depth), cancel)).Actors!;

    private async Task<MemberList> DrainAsync(string member, CancellationToken cancel)
    {
        string name = $"{MemberGateway.Parse(member)}";
        return (await farm.AskAsync<FarmAnswer>(new GetFarm(), cancel)).Nodes.Any(node => node.Address == name)
            ? await members.ActAsync(name, MemberAction.Drain, cancel)
            : throw new RefusalException(ProblemCodes.NoSuchMember, $"Nothing renders at {name}; `node list` shows what does.");
    }
}
