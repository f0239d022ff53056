using System.Collections.Concurrent;
using System.Net;
using k8s;
using k8s.Models;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using RenderFarm.Farm.Tests.Harness;
using RenderFarm.Shared.Clustering;
using RenderFarm.Shared.Security;

namespace RenderFarm.Farm.Tests.Deployment;

/// <summary>As much of the Kubernetes API as discovery may use, over HTTPS on loopback. A service account's token is its name.</summary>
internal sealed class StandInApi : IDisposable
{
    public const string Namespace = "audio";

    private readonly WebApplication _server;

    public StandInApi()
    {
        CertificateIssuer.Issue(Folder["ca"], Folder["server"], []);
        File.WriteAllText(Kubeconfig, $$$"""
            apiVersion: v1
            kind: Config
            current-context: here
            clusters: [{name: here, cluster: {server: "https://{{{Address}}}", certificate-authority: "{{{Folder["ca/ca.crt"]}}}"}}]
            contexts: [{name: here, context: {cluster: here, user: nobody}}]
            users: [{name: nobody, user: {token: nobody}}]
            """);
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel =>
            kestrel.Listen(IPAddress.Loopback, Address.Port, port => port.UseHttps(MemberCertificates.Load(Folder["server"]).Own)));
        _server = builder.Build();
        _server.Run(AnswerAsync);
        _server.StartAsync().Wait();
    }

    public TempFolder Folder { get; } = new();

    public HostPort Address { get; } = Ports.Next();

    /// <summary>Outside a pod, this is how a client learns the API's certificate authority.</summary>
    public string Kubeconfig => Folder["kubeconfig"];

    public ConcurrentDictionary<string, V1Pod> Pods { get; } = [];

    /// <summary>The service accounts that may list pods.</summary>
    public string[] Listers { get; set; } = [];

    public void Dispose()
    {
        ((IDisposable)_server).Dispose();
        Folder.Dispose();
    }

    private Task AnswerAsync(HttpContext context)
    {
        HttpRequest request = context.Request;
        if (request.Method != "GET" || request.Path != $"/api/v1/namespaces/{Namespace}/pods" || request.Query.ContainsKey("watch")
            || !Listers.Any(account => request.Headers.Authorization == $"Bearer {account}"))
        {
            context.Response.StatusCode = StatusCodes.Status403Forbidden;
            return Task.CompletedTask;
        }

        string[] labels = $"{request.Query["labelSelector"]}".Split(',');
        V1Pod[] pods = [.. Pods.Values.Where(pod => labels.All(pod.Labels().Select(label => $"{label.Key}={label.Value}").Contains))];
        context.Response.ContentType = "application/json";
        return context.Response.WriteAsync(KubernetesJson.Serialize(new V1PodList(pods, "v1", "PodList")));
    }
}
