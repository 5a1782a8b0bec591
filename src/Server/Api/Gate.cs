using Hemivar.Server.Storage;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Logging;

namespace Hemivar.Server.Api;

/// <summary>What every request passes through: the token check, the protective headers, and one form for all refusals.</summary>
internal sealed class Gate(TokenStore tokens, ILogger logger)
{
    private const string Scheme = "Bearer ";
    private const string FullDisk = "The host's disk is full, or over a quota. Delete old jobs, or tell the administrator.";
    private const string UnknownFailure = "The host failed at this request. Tell the administrator, whose log has the cause.";

    public async Task PassAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            Protect(context.Response);

            // A route is closed unless it says otherwise. There are no cookies, so no other site or page can act for a user.
            if (context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is null)
            {
                context.Features.Set(Identify(context.Request));
            }

            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400 and var status })
            {
                var cause = $"{ReasonPhrases.GetReasonPhrase(status)}: {context.Request.Method} {context.Request.Path}.";
                throw WithoutRoute(status, cause);
            }
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            await RefuseAsync(context, error);
        }
    }

    /// <summary>
    /// Unless the page's routes relax it, an answer that a browser opens runs nothing and belongs to no origin.
    /// </summary>
    private static void Protect(HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = "sandbox; default-src 'none'; frame-ancestors 'none'";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        response.Headers["Referrer-Policy"] = "no-referrer";
    }

    private static RefusalException WithoutRoute(int status, string cause) => new(
        status,
        status == StatusCodes.Status404NotFound ? "not-found" : "bad-request",
        $"{cause} The API is described at {OpenApiDescription.Route}.");

    private static RefusalException Unauthorized(string message) =>
        new(StatusCodes.Status401Unauthorized, "unauthorized", message);

    private Caller Identify(HttpRequest request)
    {
        var header = request.Headers.Authorization.ToString();
        if (!header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            throw Unauthorized("This request needs a personal token, in the header 'Authorization: Bearer TOKEN'. "
                + "The administrator gives them out.");
        }

        return tokens.Verify(header[Scheme.Length..].Trim()) is { } token
            ? new Caller(token.User, token.Admin)
            : throw Unauthorized("The token is unknown or has been revoked. Check it, or ask the administrator for a new one.");
    }

    private async Task RefuseAsync(HttpContext context, Exception error)
    {
        var refused = error is BadHttpRequestException bad
            ? WithoutRoute(bad.StatusCode, bad.Message)
            : error as RefusalException;
        if (refused is null)
        {
            logger.RequestFailed(error, context.Request.Method, context.Request.Path);
            refused = Disk.IsFull(error)
                ? RefusalException.HostFull(FullDisk)
                : new(StatusCodes.Status500InternalServerError, "host-error", UnknownFailure);
        }

        context.Response.Clear();
        Protect(context.Response);
        context.Response.StatusCode = refused.Status;
        if (refused.Status == StatusCodes.Status401Unauthorized)
        {
            context.Response.Headers.WWWAuthenticate = Scheme.Trim();
        }

        await context.Response.WriteAsJsonAsync(refused.Refusal);
    }
}
