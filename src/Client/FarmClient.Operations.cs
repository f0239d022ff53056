using RenderFarm.Client.Contracts;

namespace RenderFarm.Client;

// What operators ask. Where a member is null, the coordinator that takes the call answers for itself.
public sealed partial class FarmClient
{
    public Task<Overview> OverviewAsync(int jobs, CancellationToken cancel) =>
        GetAsync($"v1/overview?limit={jobs}", ApiJson.Default.Overview, cancel);

    public Task<TaskMap> TaskMapAsync(string id, CancellationToken cancel) =>
        GetAsync($"{JobRoute(id)}/tasks", ApiJson.Default.TaskMap, cancel);

    public Task<ClusterView> ClusterAsync(string? member, CancellationToken cancel) =>
        GetAsync($"v1/cluster{Query(("member", member))}", ApiJson.Default.ClusterView, cancel);

    public Task<LogPage> ClusterEventsAsync(string? member, string? after, CancellationToken cancel) =>
        GetAsync($"v1/cluster/events{Query(("member", member), ("after", after))}", ApiJson.Default.LogPage, cancel);

    public Task<LogPage> LogAsync(string? member, string? after, CancellationToken cancel) =>
        GetAsync($"v1/log{Query(("member", member), ("after", after))}", ApiJson.Default.LogPage, cancel);

    public Task<ActorTree> ActorsAsync(string? member, int? depth, CancellationToken cancel) =>
        GetAsync($"v1/actors{Query(("member", member), ("depth", depth))}", ApiJson.Default.ActorTree, cancel);

    public Task<MemberList> ActAsync(string member, MemberAction action, CancellationToken cancel) =>
        PostAsync($"v1/cluster/{action.Word()}{Query(("member", member))}", cancel);

    public Task<MemberList> DownUnreachableAsync(CancellationToken cancel) => PostAsync("v1/cluster/down-unreachable", cancel);

    private static string Query(params (string Name, object? Value)[] fields) =>
        "?" + string.Join('&', fields.Where(field => field.Value is not null)
            .Select(field => $"{field.Name}={Uri.EscapeDataString($"{field.Value}")}"));

    private Task<MemberList> PostAsync(string route, CancellationToken cancel) =>
        connection.CallAsync(HttpMethod.Post, route, _ => null, Json(ApiJson.Default.MemberList), IdleTimeout, cancel);
}
