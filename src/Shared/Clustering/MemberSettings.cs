using RenderFarm.Formats;
using RenderFarm.Shared.Security;

namespace RenderFarm.Shared.Clustering;

/// <summary>How a coordinator or a node is reached, and whom it lets in. Not a record, which would print the token.</summary>
public sealed class MemberSettings
{
    public required HostPort Listen { get; init; }

    /// <summary>The host that others dial, where that is not the one in <see cref="Listen"/>.</summary>
    public string? Advertise { get; init; }

    public string? Token { get; init; }

    public MemberCertificates? Tls { get; init; }

    /// <summary>Allows listening beyond loopback without a token or TLS.</summary>
    public bool Insecure { get; init; }

    /// <summary>The address by which others reach a port that this member has bound.</summary>
    public HostPort Advertised(HostPort bound) => bound with { Host = Advertise ?? bound.Host };

    /// <exception cref="InputException">The member would be open to strangers, or could not be reached.</exception>
    public void Check()
    {
        RequireToken("--listen", Listen);
        if (!Listen.IsLoopback && Tls is null && !Insecure)
        {
            throw new InputException(
                $"--listen {Listen} lets other machines join, so it needs --tls DIR (`renderfarm certs` makes one). "
                + "On a network that you trust, --insecure waives this.");
        }

        if (Listen.IsWildcard && Advertise is null)
        {
            throw new InputException($"--listen {Listen} is no address that others can dial; add --advertise with this machine's name.");
        }

        Listen.CheckBindable("--listen");
    }

    /// <exception cref="InputException">The address is beyond loopback and no token is set.</exception>
    public void RequireToken(string option, HostPort address)
    {
        if (!address.IsLoopback && Token is null && !Insecure)
        {
            throw new InputException(
                $"{option} {address} is open to other machines, so it needs a token: set RENDERFARM_TOKEN or --token. "
                + "On a network that you trust, --insecure waives this.");
        }
    }
}
