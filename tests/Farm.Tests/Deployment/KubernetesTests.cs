using k8s.Models;
using RenderFarm.Client.Contracts;
using RenderFarm.Farm.Tests.Harness;

namespace RenderFarm.Farm.Tests.Deployment;

/// <summary>The manifests' pods as processes, which must find each other through the API and do their work.</summary>
public abstract class KubernetesTests : IDisposable
{
    private readonly StandInApi _api = new();
    private readonly Lazy<Overlay> _overlay;

    private protected KubernetesTests(string overlay)
    {
        _overlay = new(() => Overlay.Render(overlay, _api));
        Kubelet = new StandInKubelet(_api, Farm);
    }

    private protected TestFarm Farm { get; } = new();

    private protected Overlay Overlay => _overlay.Value;

    private protected StandInKubelet Kubelet { get; }

    public void Dispose()
    {
        Kubelet.Dispose();
        Farm.Dispose();
        _api.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Lets list pods whomever the overlay's roles allow to.</summary>
    private protected void ApplyRoles() => _api.Listers =
    [
        .. from binding in Overlay.All<V1RoleBinding>()
           from role in Overlay.All<V1Role>()
           where role.Name() == binding.RoleRef.Name
               && role.Rules.Any(rule => rule.Resources.Contains("pods") && rule.Verbs.Contains("list"))
           from subject in binding.Subjects
           select subject.Name,
    ];

    private protected Pod StartCoordinator(int ordinal) => Kubelet.Start($"coordinator-{ordinal}", Overlay.Coordinators.Spec.Template);

    private protected Pod StartNode() => Kubelet.Start($"node-{Guid.NewGuid():N}", Overlay.Nodes.Spec.Template);

    private protected void Use(Pod coordinator) => Farm.Use(
        TestFarm.Connect(
            new Uri($"https://{coordinator.Ip}:{coordinator.PortOf("api")}/"), StandInKubelet.Token, Kubelet.Authority.TrustAnyName));

    private protected Task<IReadOnlyList<NodeStatus>> NodesAsync(params Pod[] pods) =>
        Farm.NodesAsync(nodes => nodes.Select(node => node.Address).ToHashSet().SetEquals(pods.Select(pod => pod.Address)));
}

public sealed class BaseOverlayTests() : KubernetesTests("base")
{
    [Fact]
    public async Task A_job_is_finished_while_a_node_is_added_one_is_drained_and_the_coordinator_moves()
    {
        (Pod first, Pod coordinator) = (StartNode(), StartCoordinator(0));
        await first.Process.LogsAsync("Check RBAC settings");
        Assert.False(await Kubelet.PassesAsync(first, first.Container.ReadinessProbe));
        ApplyRoles();
        await Task.WhenAll(Kubelet.ReadyAsync(coordinator), Kubelet.ReadyAsync(first));
        Use(coordinator);
        Assert.Equal(first.Container.Resources.Limits["cpu"].ToInt32(), (await NodesAsync(first))[0].Threads);

        // A job of higher priority keeps the other from ending before all has happened.
        string job = await Farm.SubmitAsync(TestScene.Room, segment: 0.1);
        await Farm.MidwayAsync(job);
        string blocker = await Farm.SubmitAsync(TestScene.Endless, segment: 1, priority: 1);
        Pod second = StartNode();
        await NodesAsync(first, second);
        await Farm.ControlAsync(blocker, JobAction.Cancel);
        await Kubelet.DeleteAsync(first);
        await coordinator.Process.LogsAsync($"Node {first.Address} has drained and left");

        await Kubelet.DeleteAsync(coordinator);
        Use(StartCoordinator(0));
        await Farm.ExpectBitsAsync(job, TestScene.Room);
        Assert.NotEqual(0, (await NodesAsync(second))[0].TasksDone);
    }
}

public sealed class ProductionOverlayTests() : KubernetesTests("production")
{
    [Fact]
    public async Task Two_coordinators_with_no_common_disk_finish_a_job_when_one_dies()
    {
        using var database = new TestDatabase();
        using var bucket = new TestBucket();
        Kubelet.Secrets["renderfarm-database"] = new() { ["url"] = database.Url };
        Kubelet.Secrets["renderfarm-store"] = new(bucket.Environment) { ["RENDERFARM_STORE"] = bucket.Url };
        ApplyRoles();
        Pod[] coordinators = [.. Enumerable.Range(0, Overlay.Coordinators.Spec.Replicas!.Value).Select(StartCoordinator)];
        Pod node = StartNode();
        await Task.WhenAll(coordinators.Append(node).Select(Kubelet.ReadyAsync));
        Use(coordinators[0]);
        string host = (await Farm.Client.FarmAsync(Wait.Cancel)).Coordinator.Host;
        (Pod leader, Pod standby) = (coordinators.Single(pod => pod.Ip == host), coordinators.Single(pod => pod.Ip != host));
        Assert.All(
            new Scrape((await Kubelet.GetAsync(standby, "https", "api", "/metrics"))!).Series.Values, value => Assert.Equal(0, value));

        // The standby goes through a new actor system, whose contact point a later node will need.
        Use(leader);
        await Farm.Client.ActAsync(standby.Address, MemberAction.Down, Wait.Cancel);
        await standby.Process.LogsAsync("Joining again");
        await Kubelet.ReadyAsync(standby);

        Use(standby);
        string job = await Farm.SubmitAsync(TestScene.Room, segment: 0.25);
        await Farm.MidwayAsync(job);
        leader.Process.Kill();
        Pod added = StartNode();
        await Farm.ExpectBitsAsync(job, TestScene.Room);
        await NodesAsync(node, added);
        await Kubelet.DeleteAsync(node);
        await NodesAsync(added);
        await added.Process.LogsAsync($"Audio goes straight to and from {bucket.Objects.Location}");
    }
}
