using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;

namespace Hemivar.Server.Api;

/// <summary>Writes the host's own addresses so that they also hold behind a proxy that serves it under a prefix.</summary>
internal static partial class PublicAddress
{
    /// <summary>
    /// The host's root, without a final slash: the prefix that the proxy announces, or else the way up from the request's
    /// own path, which is right under any prefix.
    /// </summary>
    public static string RootOf(HttpRequest request) =>
        request.Headers["X-Forwarded-Prefix"].ToString() is var prefix && LocalPath().IsMatch(prefix)
            ? prefix.TrimEnd('/')
            : string.Join('/', Enumerable.Repeat("..", request.Path.Value!.Count('/') - 1));

    [GeneratedRegex(@"^(/[A-Za-z0-9._~%-]+)+/?\z")]
    private static partial Regex LocalPath();
}
