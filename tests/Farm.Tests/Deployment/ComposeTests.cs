using System.Net;
using RenderFarm.Cli.Options;
using RenderFarm.Farm.Tests.Harness;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace RenderFarm.Farm.Tests.Deployment;

public sealed class ComposeTests
{
    [Fact]
    public async Task The_services_commands_and_variables_make_a_farm()
    {
        ComposeFile compose = new DeserializerBuilder().IgnoreUnmatchedProperties().WithCaseInsensitivePropertyMatching().Build()
            .Deserialize<ComposeFile>(new MergingParser(new Parser(new StringReader(Repository.Read("compose.yaml")))));
        using var farm = new TestFarm();
        string coordinator = Ports.NextHost();

        Start("coordinator", coordinator);
        Start("node", Ports.NextHost());

        farm.Use(TestFarm.Connect(new Uri($"http://{coordinator}:{compose.Services["coordinator"].Ports[0].Split(':')[^1]}/"), "secret"));
        await farm.ExpectBitsAsync(await farm.SubmitAsync(TestScene.Short), TestScene.Short);

        // Loopback addresses take the place of the containers' own, and of their names.
        void Start(string name, string host)
        {
            string Translate(string text) => text.StartsWith("${", StringComparison.Ordinal)
                ? "secret"
                : text.Replace("0.0.0.0", host).Replace("=auto", $"={host}").Replace("=coordinator", $"={coordinator}");
            farm.Environment = compose.Services[name].Environment.ToDictionary(
                variable => variable.Key, variable => Translate(variable.Value));
            farm.Environment["RENDERFARM_DATA"] = farm.NewFolder();
            farm.Start([.. compose.Services[name].Command.Select(Translate)]);
        }
    }

    [Theory]
    [InlineData("127.0.0.1 ::1 172.18.0.3 fe80::1", "172.18.0.3")]
    [InlineData("127.0.0.1 ::1", "this machine has no IPv4 address beyond loopback; name the host.")]
    [InlineData("10.0.0.2 172.18.0.3", "this machine has several addresses (10.0.0.2, 172.18.0.3); name one.")]
    public void Auto_is_the_one_address_that_others_can_dial(string own, string expected)
    {
        string? chosen = null;
        Exception? refusal = Record.Exception(() => chosen = Values.OnlyAddress(own.Split(' ').Select(IPAddress.Parse)));

        Assert.Equal(expected, chosen ?? refusal!.Message);
    }

    private sealed class ComposeFile
    {
        public Dictionary<string, Service> Services { get; set; } = [];
    }

    private sealed class Service
    {
        public string[] Command { get; set; } = [];

        public string[] Ports { get; set; } = [];

        public Dictionary<string, string> Environment { get; set; } = [];
    }
}
