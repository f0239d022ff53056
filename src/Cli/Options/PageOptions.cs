using System.CommandLine;
using System.Net;
using RenderFarm.Formats;
using RenderFarm.Shared.Clustering;

namespace RenderFarm.Cli.Options;

/// <summary>Where a command serves its page. No variable stands in for these, since RENDERFARM_HTTP is the farm's.</summary>
internal sealed class PageOptions
{
    private readonly Option<string?> _http = new("--http")
    {
        Description = "Where to serve the page. Default: a free port of 127.0.0.1.",
        HelpName = "HOST:PORT",
    };

    private readonly Option<bool> _insecure = new("--insecure")
    {
        Description = "Go beyond loopback. The page has no token, so whoever can reach it can use it.",
    };

    public Command AddTo(Command command)
    {
        command.Add(_http);
        command.Add(_insecure);
        return command;
    }

    /// <exception cref="InputException">The address is malformed, in use, or beyond loopback without --insecure.</exception>
    public IPEndPoint Read(ParseResult call)
    {
        string text = call.GetValue(_http) ?? "127.0.0.1:0";
        HostPort address = HostPort.Parse(text)
            ?? throw new InputException(PlainText.Line($"--http: `{text}` is not HOST:PORT; write it as in 127.0.0.1:7500."));
        if (!address.IsLoopback && !call.GetValue(_insecure))
        {
            throw new InputException(
                $"--http {address}: other machines could use the page, which has no token; use 127.0.0.1, or add --insecure.");
        }

        return address.CheckBindable("--http");
    }
}
