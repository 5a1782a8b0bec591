using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using Hemivar.Messages;
using Hemivar.Server;
using Hemivar.Server.Jobs;

namespace Hemivar.Client;

/// <summary>The host cannot be reached just now, which may pass: exit code 2.</summary>
public sealed class HostSilentException(string cause, string remedy)
    : CommandException(ExitCode.BadInput, [new(null, cause, remedy)]);

/// <summary>The lab host's HTTP API. A refusal becomes bad input, in the host's own words.</summary>
public sealed class LabClient(LabAccess access) : IDisposable
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(60);

    /// <summary>For an answer that waits for plugins to be compiled, or for many jobs to be deleted.</summary>
    private static readonly TimeSpan LongestWork = TimeSpan.FromMinutes(10);

    private readonly HttpClient http = Connect(access);

    public Task<Job> SubmitAsync(MultipartFormDataContent form, CancellationToken cancellation) =>
        SendAsync(
            new(HttpMethod.Post, "api/jobs") { Content = form, Headers = { ExpectContinue = true } },
            ReadJson<Job>,
            Timeout.InfiniteTimeSpan,
            cancellation);

    public Task<JobLog> FollowAsync(string id, long from, int waitSeconds, CancellationToken cancellation) =>
        SendAsync(Get(id, $"log?from={from}&wait={waitSeconds}"), ReadJson<JobLog>, LongestSilence, cancellation);

    public Task<Job> FindAsync(string id, CancellationToken cancellation) =>
        AskAsync<Job>(HttpMethod.Get, RouteOf(id), cancellation);

    public Task<string> OutputAsync(string id, CancellationToken cancellation) =>
        TextAsync($"{RouteOf(id)}/output", cancellation);

    /// <summary>Calls a route under /api that answers with JSON.</summary>
    public Task<T> AskAsync<T>(HttpMethod method, string route, CancellationToken cancellation, HttpContent? body = null) =>
        SendAsync(new(method, $"api/{route}") { Content = body }, ReadJson<T>, LongestWork, cancellation);

    public Task<string> TextAsync(string route, CancellationToken cancellation) =>
        SendAsync(new(HttpMethod.Get, $"api/{route}"), ReadText, LongestSilence, cancellation);

    public Task DeleteAsync(string id, CancellationToken cancellation) =>
        SendAsync(new(HttpMethod.Delete, $"api/{RouteOf(id)}"), ReadText, LongestWork, cancellation);

    /// <summary>A route with those of its parameters that are not null.</summary>
    public static string WithQuery(string route, params (string Name, object? Value)[] parameters)
    {
        var pairs =
            from parameter in parameters
            where parameter.Value is not null
            select $"{parameter.Name}={Uri.EscapeDataString(FormattableString.Invariant($"{parameter.Value}"))}";
        return $"{route}?{string.Join('&', pairs)}";
    }

    /// <summary>Replaces the file's contents by a zip archive of the job's results.</summary>
    public Task<Stream> DownloadAsync(string id, Stream file, CancellationToken cancellation) => SendAsync(
        Get(id, "archive"),
        async (content, token) =>
        {
            file.SetLength(0);
            var (archive, buffer) = (await content.ReadAsStreamAsync(token), new byte[1 << 20]);

            // A download may take any time, but not stand still.
            while (await archive.ReadAsync(buffer, token).AsTask().WaitAsync(LongestSilence, token) is var length and > 0)
            {
                await file.WriteAsync(buffer.AsMemory(0, length), token);
            }

            return file;
        },
        Timeout.InfiniteTimeSpan,
        cancellation);

    public Task<Job> CancelAsync(string id) =>
        SendAsync(new(HttpMethod.Post, Route(id, "cancel")), ReadJson<Job>, LongestSilence, CancellationToken.None);

    public void Dispose() => http.Dispose();

    // Any other text could change the route's meaning: an empty one names all jobs.
    private static string RouteOf(string id) => id.Length > 0 && id.All(char.IsAsciiLetterOrDigit)
        ? $"jobs/{id}"
        : throw new InputException($"'{id}' is not a job's id.", "Take it from 'hemivar submit list'.");

    private static string Route(string id, string rest) => $"api/{RouteOf(id)}/{rest}";

    private static Task<string> ReadText(HttpContent content, CancellationToken cancellation) =>
        content.ReadAsStringAsync(cancellation);

    private static HttpRequestMessage Get(string id, string rest) => new(HttpMethod.Get, Route(id, rest));

    private static async Task<T> ReadJson<T>(HttpContent content, CancellationToken cancellation) =>
        await content.ReadFromJsonAsync<T>(ApiJson.Options, cancellation) ?? throw new JsonException();

    private static HttpClient Connect(LabAccess access)
    {
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            ConnectTimeout = TimeSpan.FromSeconds(20),
            Expect100ContinueTimeout = TimeSpan.FromSeconds(20),
            UseProxy = !access.Server.IsLoopback,
        };
        if (access.TrustedCertificate is { } file)
        {
            var policy = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
            };
            policy.CustomTrustStore.AddRange(ReadCertificates(file));
            handler.SslOptions.CertificateChainPolicy = policy;
        }

        return new HttpClient(handler)
        {
            BaseAddress = access.Server,
            Timeout = Timeout.InfiniteTimeSpan,
            DefaultRequestHeaders = { Authorization = new AuthenticationHeaderValue("Bearer", access.Token) },
        };
    }

    private static X509Certificate2Collection ReadCertificates(string file)
    {
        X509Certificate2Collection certificates = [];
        try
        {
            certificates.ImportFromPemFile(file);
        }
        catch (CryptographicException)
        {
            // A damaged certificate is reported below, like a missing one.
        }

        return certificates.Count > 0
            ? certificates
            : throw new InputException(
                new Location(file), "It holds no certificate.", "Give the PEM file that the administrator handed out.");
    }

    private async Task<T> SendAsync<T>(
        HttpRequestMessage request,
        Func<HttpContent, CancellationToken, Task<T>> read,
        TimeSpan limit,
        CancellationToken cancellation)
    {
        using var sent = request;
        using var timer = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timer.CancelAfter(limit);
        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, timer.Token);
            return response.IsSuccessStatusCode
                ? await read(response.Content, timer.Token)
                : throw await RefusalOfAsync(response, timer.Token);
        }
        catch (HttpRequestException error) when (error.InnerException is AuthenticationException failure)
        {
            throw new InputException(
                $"No secure connection to {access.Server} was made: {failure.Message}",
                "If the lab signs its own certificate, give that file with --trust. "
                + "The address must be a name that the certificate holds.");
        }
        catch (Exception error) when (error is HttpRequestException or HttpIOException or TimeoutException
            or IOException { InnerException: SocketException }
            || (error is OperationCanceledException && !cancellation.IsCancellationRequested))
        {
            throw Silent(
                error is OperationCanceledException or TimeoutException
                    ? "it took too long"
                    : error.GetBaseException().Message.TrimEnd('.'));
        }
        catch (JsonException)
        {
            throw NoHost("its answer is not what this Hemivar expects");
        }
    }

    private async Task<Exception> RefusalOfAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        if (response.Content.Headers.ContentType?.MediaType == "application/json"
            && await ReadJson<Refusal>(response.Content, cancellation) is { Message: { } message })
        {
            return new InputException(new Location(access.Server.Authority), message, "");
        }

        var status = $"status {(int)response.StatusCode} ({response.ReasonPhrase})";
        return response.StatusCode switch
        {
            HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable or HttpStatusCode.GatewayTimeout => Silent(status),
            HttpStatusCode.RequestEntityTooLarge => new InputException(
                "A proxy in front of the host refuses so large an upload.", "Ask the administrator to raise its limit."),
            _ => NoHost(response.Headers.Location is { } elsewhere ? $"it points to {elsewhere}" : $"it gives {status}"),
        };
    }

    private HostSilentException Silent(string cause) =>
        new($"{access.Server} does not answer: {cause}.", "Check the address and your network, and that the host is running.");

    private InputException NoHost(string cause) =>
        new($"{access.Server} does not seem to be a Hemivar host: {cause}.", "Check the address.");
}
