using System.Data.Common;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging;
using RenderFarm.Coordinator.Actors;
using RenderFarm.Coordinator.Http;
using RenderFarm.Coordinator.Persistence;
using RenderFarm.Coordinator.Rendering;
using RenderFarm.Coordinator.Storage;
using RenderFarm.Formats;
using RenderFarm.Shared;
using RenderFarm.Shared.Blobs;
using RenderFarm.Shared.Clustering;

namespace RenderFarm.Coordinator;

/// <summary>A coordinator process: the database, the store, the HTTP API and a member of the cluster.</summary>
public sealed class CoordinatorServer
{
    private readonly CoordinatorSettings _settings;
    private readonly DataFolder _data;
    private readonly ILoggerFactory _logs;
    private readonly ILogger _log;
    private readonly IPEndPoint _httpEndpoint;
    private readonly FarmDatabase _database;
    private readonly FolderBlobStore _store;

    /// <exception cref="InputException">The settings are wrong.</exception>
    public CoordinatorServer(CoordinatorSettings settings, DataFolder data, ILoggerFactory logs)
    {
        settings.Check();
        (_settings, _data, _logs, _log) = (settings, data, logs, logs.CreateLogger<CoordinatorServer>());
        _httpEndpoint = settings.Http.CheckBindable("--http");
        _database = settings.Database is { } url ? new PostgresDatabase(PostgresUrl.Parse(url)) : new SqliteDatabase(data);
        _store = new FolderBlobStore(settings.Store ?? Path.Combine(data.Path, "store"));
    }

    /// <summary>For a node in the same process.</summary>
    public IBlobStore Store => _store;

    /// <param name="attach">Is given each membership, so that a node in the same process can share it.</param>
    /// <exception cref="InputException">The database or the store is not this farm's.</exception>
    public async Task RunAsync(Action<Membership> attach, CancellationToken stop)
    {
        await OpenStorageAsync(stop);
        MemberSettings member = _settings.Member;
        HostPort self = member.Advertised(member.Listen);
        var lease = new CoordinatorLease(_database, self, _log);
        var services =
            new FarmServices(lease, _store, new JobIntake(_store), _data.Scratch("assembly"), _settings.Api, _settings.Retention, _log);
        var gateway = new FarmGateway(lease);
        var doorkeeper = new Doorkeeper(member.Token, _settings.ApiAddress.Host);

        await using WebApplication api =
            ApiHost.Build(_httpEndpoint, _settings.ServesTls ? member.Tls!.Own : null, doorkeeper, gateway, services, _logs);
        await api.StartAsync(stop);
        _log.LogInformation(
            "Clients use {Api}, and nodes join {Self}. The journal is {Database}.", _settings.Api, self, _database.Description);

        // The lease is given up last, when nothing here can write any more.
        using var memberLeft = new CancellationTokenSource();
        Task renewing = lease.RunAsync(memberLeft.Token);
        try
        {
            await ClusterMember.RunAsync(member, new CoordinatorRole(self, _database, services, gateway.Attach + attach), _log, stop);
        }
        finally
        {
            await memberLeft.CancelAsync();
            await renewing;
            await api.StopAsync(CancellationToken.None);
        }
    }

    private async Task OpenStorageAsync(CancellationToken stop)
    {
        string? lastReason = null;
        while (await TryOpenStorageAsync(stop) is { } reason)
        {
            if (reason != lastReason)
            {
                _log.LogWarning("Waiting for {Reason}", reason);
            }

            lastReason = reason;
            await Task.Delay(CoordinatorLease.RenewalInterval, stop);
        }
    }

    /// <returns>What there is to wait for, or null.</returns>
    private async Task<string?> TryOpenStorageAsync(CancellationToken stop)
    {
        Guid farm;
        LeaseState lease;
        try
        {
            farm = await _database.OpenAsync(stop);
            lease = await _database.ReadLeaseAsync(stop);
        }
        catch (Exception error) when (error is DbException or TimeoutException or IOException or SocketException)
        {
            return $"the database {_database.Description}: {error.Message}";
        }

        if (lease.Term == 0 && _settings.Join.Count > 0)
        {
            return $"the coordinator at {string.Join(", ", _settings.Join)} to start a farm in {_database.Description}.";
        }

        _store.Claim(farm, isInUse: lease.IsLive);
        return null;
    }
}
