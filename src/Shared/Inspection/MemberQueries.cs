using RenderFarm.Shared.Api;
using RenderFarm.Shared.Messages;

namespace RenderFarm.Shared.Inspection;

/// <summary>What an operator asks of one member, by way of a coordinator. Each can be repeated.</summary>
public interface IMemberQuery : IClusterProtocol;

public sealed record ReadLog(string? After) : IMemberQuery;

public sealed record ReadClusterEvents(string? After) : IMemberQuery;

public sealed record ShowCluster : IMemberQuery;

public sealed record ShowActors(int Depth) : IMemberQuery;

/// <param name="KeepsMembership">Only the rendering stops, if the member has another job.</param>
public sealed record StopWorking(bool KeepsMembership) : IMemberQuery;

/// <summary>The answer to a query: whichever part it asked for.</summary>
public sealed record MemberAnswer(LogPage? Lines = null, ClusterView? Cluster = null, ActorTree? Actors = null) : IClusterProtocol;
