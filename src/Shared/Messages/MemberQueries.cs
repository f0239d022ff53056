using System.Text.Json.Serialization;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Shared.Messages;

/// <summary>What an operator asks of one member, by way of a coordinator. Each can be repeated.</summary>
public interface IMemberQuery : IClusterProtocol;

public sealed record ReadLog([property: JsonPropertyName("after")] string? After) : IMemberQuery;

public sealed record ReadClusterEvents([property: JsonPropertyName("after")] string? After) : IMemberQuery;

public sealed record ShowCluster : IMemberQuery;

public sealed record ShowActors([property: JsonPropertyName("depth")] int Depth) : IMemberQuery;

/// <param name="KeepsMembership">Only the rendering stops, if the member has another job.</param>
public sealed record StopWorking([property: JsonPropertyName("keepsMembership")] bool KeepsMembership) : IMemberQuery;

/// <summary>The answer to a query: whichever part it asked for.</summary>
public sealed record MemberAnswer(
    [property: JsonPropertyName("lines")] LogPage? Lines = null,
    [property: JsonPropertyName("cluster")] ClusterView? Cluster = null,
    [property: JsonPropertyName("actors")] ActorTree? Actors = null) : IClusterProtocol;
