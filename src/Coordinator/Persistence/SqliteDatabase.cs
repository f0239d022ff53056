using System.Data.Common;
using Microsoft.Data.Sqlite;
using RenderFarm.Formats;
using RenderFarm.Shared.Clustering;
using RenderFarm.Shared.Hosting;

namespace RenderFarm.Coordinator.Persistence;

/// <summary>A farm with one coordinator. The lock on its data folder is its lease, held for as long as it lives.</summary>
internal sealed class SqliteDatabase(DataFolder folder) : FarmDatabase
{
    public override string Description { get; } = Path.Combine(folder.Path, "journal.db");

    public override TimeSpan LeaseValidity => TimeSpan.MaxValue;

    protected override string ProviderName => LinqToDB.ProviderName.SQLiteMS;

    protected override string ConnectionString => new SqliteConnectionStringBuilder { DataSource = Description }.ConnectionString;

    protected override string Preamble => "PRAGMA journal_mode = WAL;";

    public override async Task<FarmIdentity> OpenAsync(CancellationToken cancel)
    {
        try
        {
            return await base.OpenAsync(cancel);
        }
        catch (SqliteException error)
        {
            throw new InputException($"{Description}: {error.Message} Check the disk, restore the file, or choose another --data.", error);
        }
    }

    public override Task<LeaseState> ReadLeaseAsync(CancellationToken cancel) =>
        Task.FromResult(new LeaseState(0, Guid.Empty, null, IsLive: false));

    public override Task<LeaseState> ClaimLeaseAsync(Guid claimant, HostPort address, CancellationToken cancel) =>
        Task.FromResult(new LeaseState(1, claimant, address, IsLive: true));

    public override Task ReleaseLeaseAsync(Guid holder, CancellationToken cancel) => Task.CompletedTask;

    protected override DbConnection Connect() => new SqliteConnection(ConnectionString);
}
