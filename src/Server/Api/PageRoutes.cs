using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;

namespace Hemivar.Server.Api;

/// <summary>The files of the web page, which are built into the assembly. They hold no data, so they need no token.</summary>
internal static class PageRoutes
{
    private const string Prefix = "page/";

    private const string PagePolicy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
        + "frame-src 'self'; form-action 'none'; base-uri 'none'; frame-ancestors 'none'";

    // The viewer shows a report, which is a user's content. Its scripts run, but in an origin of their own and with no network.
    private const string ViewerPolicy =
        "sandbox allow-scripts; default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; "
        + "form-action 'none'; base-uri 'none'; frame-ancestors 'self'";

    public static void MapTo(IEndpointRouteBuilder routes)
    {
        var assembly = typeof(PageRoutes).Assembly;
        var types = new FileExtensionContentTypeProvider().Mappings;
        var resources = assembly.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal));
        foreach (var resource in resources)
        {
            var file = resource[Prefix.Length..];
            routes.MapGet(file == "index.html" ? "/" : $"/{resource}", context =>
            {
                context.Response.Headers.ContentSecurityPolicy = file == "viewer.html" ? ViewerPolicy : PagePolicy;
                var type = $"{types[Path.GetExtension(file)]}; charset=utf-8";
                return Results.Stream(assembly.GetManifestResourceStream(resource)!, type).ExecuteAsync(context);
            }).AllowAnonymous();
        }
    }
}
