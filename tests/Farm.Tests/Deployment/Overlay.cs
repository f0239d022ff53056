using System.Text.RegularExpressions;
using k8s;
using k8s.Models;

namespace RenderFarm.Farm.Tests.Deployment;

/// <summary>One of the folders in k8s/, as <c>kubectl apply -k</c> would send it.</summary>
internal sealed class Overlay
{
    private Overlay(string[] documents) => Documents = documents;

    public string[] Documents { get; }

    /// <summary>Reading fails on any field that Kubernetes does not know. Other projects' kinds are left out.</summary>
    public IEnumerable<object> Objects => Documents.Where(text => !Regex.IsMatch(text, @"^apiVersion: (keda\.sh|monitoring\.coreos\.com)/"))
        .Select(text => KubernetesYaml.LoadAllFromString(text, strict: true).Single());

    public V1StatefulSet Coordinators => All<V1StatefulSet>().Single();

    public V1Deployment Nodes => All<V1Deployment>().Single();

    /// <param name="api">Some builds of kubectl ask the cluster for its version first.</param>
    public static Overlay Render(string name, StandInApi api)
    {
        string Kubectl(params string[] words) => Tools.Run(api.Folder, ["kubectl", "--kubeconfig", api.Kubeconfig, .. words]);
        Assert.SkipUnless(
            Regex.IsMatch(Kubectl("version", "--client"), @"Kustomize Version: v([5-9]|\d\d)"), "Needs kubectl 1.27 or later.");
        return new(Kubectl("kustomize", Repository.PathOf($"k8s/{name}")).Split("\n---\n"));
    }

    public T[] All<T>() => [.. Objects.OfType<T>()];
}
