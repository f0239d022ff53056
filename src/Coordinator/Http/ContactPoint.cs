using System.Net;
using Akka.Cluster;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Newtonsoft.Json;
using RenderFarm.Coordinator.Actors;
using RenderFarm.Shared.Hosting;
using static Akka.Management.Cluster.Bootstrap.ContactPoint.HttpBootstrapJsonProtocol;

namespace RenderFarm.Coordinator.Http;

/// <summary>
/// The port on which Cluster Bootstrap asks whom to join. Akka.Management's own server would end with each actor system,
/// and would offer the members of a cluster that has lost the lease; here only the coordinator in charge offers itself.
/// </summary>
/// <remarks>Bootstrap speaks plain HTTP. It learns an address, and joining still takes a certificate.</remarks>
internal static class ContactPoint
{
    public static async Task<WebApplication> StartAsync(IPEndPoint endpoint, MemberProcess process, MemberGateway members)
    {
        WebApplication app = MemberHost.CreateBuilder(endpoint, certificate: null, process).Build();
        app.MapGet("/bootstrap/seed-nodes", () => members.SelfIfInCharge is { } self
            ? Results.Text(JsonConvert.SerializeObject(Offer(self)), "application/json")
            : Results.StatusCode(StatusCodes.Status503ServiceUnavailable));
        await app.StartAsync();
        return app;
    }

    private static SeedNodes Offer(Member self) => new(self.Address, [new(self.Address, self.UniqueAddress.Uid, self.Status, self.Roles)]);
}
