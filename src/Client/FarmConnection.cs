using System.Diagnostics;
using System.Net;
using System.Net.Http.Headers;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text.Json;
using RenderFarm.Client.Contracts;
using RenderFarm.Storage;

namespace RenderFarm.Client;

/// <summary>The farm answered, and said no.</summary>
public sealed class FarmRefusalException(HttpStatusCode status, string? code, string message) : IOException(message)
{
    public HttpStatusCode Status { get; } = status;

    /// <summary>One of <see cref="ProblemCodes"/>, if the answer came from a coordinator.</summary>
    public string? Code { get; } = code;
}

/// <summary>A call that has not got through so far.</summary>
/// <param name="EverAnswered">A coordinator has answered on this connection before, if only to say that it is not ready.</param>
public sealed record Outage(string Cause, TimeSpan Lasted, int Attempts, bool EverAnswered);

/// <summary>
/// HTTP calls to whichever of a farm's coordinators answers. Every route is idempotent, so a call that breaks off is
/// simply made again.
/// </summary>
public sealed class FarmConnection : IDisposable
{
    private readonly IReadOnlyList<Uri> _coordinators;
    private readonly Func<Outage, bool> _keepTrying;
    private readonly HttpClient _http;
    private volatile int _current;
    private volatile bool _everAnswered;

    /// <param name="trust">Null trusts the system's certificate authorities.</param>
    /// <param name="keepTrying">Asked each time that all coordinators have been tried in vain.</param>
    public FarmConnection(
        IReadOnlyList<Uri> coordinators, string? token, RemoteCertificateValidationCallback? trust, Func<Outage, bool> keepTrying)
    {
        _coordinators = coordinators;
        _keepTrying = keepTrying;
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            ConnectTimeout = TimeSpan.FromSeconds(5),
            UseProxy = !coordinators.All(url => url.IsLoopback),
            SslOptions = { RemoteCertificateValidationCallback = trust },
        };
        _http = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan };
        _http.DefaultRequestHeaders.Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token);
    }

    public void Dispose() => _http.Dispose();

    /// <param name="idleTimeout">How long the exchange may go without a byte moving.</param>
    /// <exception cref="FarmRefusalException">The farm said no.</exception>
    /// <exception cref="IOException">The farm stayed out of reach.</exception>
    internal Task<T> CallAsync<T>(
        HttpMethod method,
        string route,
        Func<StallTimer, HttpContent?> body,
        Func<HttpContent, StallTimer, Task<T>> read,
        TimeSpan idleTimeout,
        CancellationToken cancel)
    {
        long began = Stopwatch.GetTimestamp();
        int rounds = 0;
        return Backoff.Default.RetryAsync(() => TryEachCoordinatorAsync(ExchangeAsync, cancel), ShouldRetry, cancel);

        bool ShouldRetry(Exception error)
        {
            rounds++;
            return error is FarmUnreachableException
                && _keepTrying(new Outage(error.Message, Stopwatch.GetElapsedTime(began), rounds, _everAnswered));
        }

        async Task<T> ExchangeAsync(Uri coordinator)
        {
            using var stall = new StallTimer(idleTimeout, cancel);
            using var request = new HttpRequestMessage(method, new Uri(coordinator, route)) { Content = body(stall) };

            // Lets the farm refuse a large body before it is sent.
            request.Headers.ExpectContinue = request.Content?.Headers.ContentLength > 4 << 20;
            using HttpResponseMessage response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, stall.Token);
            _everAnswered = true;
            return response.IsSuccessStatusCode ? await read(response.Content, stall) : throw await RefusalAsync(response, stall.Token);
        }
    }

    private async Task<T> TryEachCoordinatorAsync<T>(Func<Uri, Task<T>> exchange, CancellationToken cancel)
    {
        for (int tried = 1; ; tried++)
        {
            int index = _current;
            Uri coordinator = _coordinators[index];
            try
            {
                return await exchange(coordinator);
            }
            catch (HttpRequestException error) when (error.InnerException is AuthenticationException)
            {
                throw new IOException(
                    $"{coordinator}: no trusted TLS connection. Check that the farm serves HTTPS, that --ca is the farm's ca.crt, and that "
                    + $"its certificate was made with --host {coordinator.Host}.", error);
            }
            catch (JsonException error)
            {
                throw new IOException($"{coordinator} does not answer as a RenderFarm coordinator does; check the address.", error);
            }
            catch (Exception error) when (IsTransient(error))
            {
                cancel.ThrowIfCancellationRequested();
                _current = (index + 1) % _coordinators.Count;
                if (tried == _coordinators.Count)
                {
                    string cause = error is OperationCanceledException ? "It does not answer." : error.GetBaseException().Message;
                    throw new FarmUnreachableException($"{coordinator}: {cause.TrimEnd('.')}.", error);
                }
            }
        }
    }

    private static bool IsTransient(Exception error) => error
        is HttpRequestException or HttpIOException or OperationCanceledException or IOException { InnerException: SocketException }
        or FarmRefusalException { Status: HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable or HttpStatusCode.GatewayTimeout };

    private static async Task<FarmRefusalException> RefusalAsync(HttpResponseMessage response, CancellationToken cancel)
    {
        Problem? problem = response.Content.Headers.ContentType?.MediaType == "application/problem+json"
            ? JsonSerializer.Deserialize(await response.Content.ReadAsByteArrayAsync(cancel), ApiJson.Default.Problem)
            : null;
        string fallback = $"{response.RequestMessage?.RequestUri} answered {(int)response.StatusCode} {response.ReasonPhrase}.";
        return new FarmRefusalException(response.StatusCode, problem?.Code, problem?.Detail ?? fallback);
    }
}

public sealed class FarmUnreachableException(string message, Exception cause) : IOException(message, cause);
