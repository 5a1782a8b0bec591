using System.Net.Sockets;
using Hemivar.Cluster;
using Hemivar.Server.Api;
using Hemivar.Server.Jobs;
using Hemivar.Server.Laws;
using Hemivar.Server.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Hemivar.Server;

/// <summary>The lab host: puts storage, the queue and the routes together, and serves them.</summary>
public static class LabHost
{
    internal static string Version { get; } = typeof(LabHost).Assembly.GetName().Version!.ToString(3);

    /// <summary>Serves until <paramref name="stop"/> fires. Jobs that have not ended by then go on at the next start.</summary>
    /// <param name="settings">The administrator's choices.</param>
    /// <param name="listening">Told the addresses once requests are served.</param>
    /// <param name="stop">Shuts the host down.</param>
    public static async Task RunAsync(HostSettings settings, Action<IReadOnlyList<string>> listening, CancellationToken stop)
    {
        await using var app = Build(settings);
        await CheckSlurmAsync(settings);
        var data = new DataFolder(settings.DataFolder);
        using var onlyHost = data.Lock();
        using var database = data.OpenDatabase();
        using var shutdown = CancellationTokenSource.CreateLinkedTokenSource(stop, app.Lifetime.ApplicationStopping);

        var logger = app.Services.GetRequiredService<ILoggerFactory>().CreateLogger("hemivar");
        var store = new JobStore(database, data);
        var scheduler = new Scheduler(store, new Executor(store, settings, logger), settings.Limits, logger);
        store.Leftovers().ForEach(store.Delete);

        app.UseRouting().Use(new Gate(new TokenStore(database), logger).PassAsync);
        var api = app.MapGroup("/api");
        new JobRoutes(store, scheduler, new Intake(store, scheduler, settings.Limits), settings.Limits, shutdown.Token).MapTo(api);
        new HostRoutes(settings, store, scheduler, new LawShelf(settings, data, logger)).MapTo(api);
        PageRoutes.MapTo(app);
        app.MapOpenApi(OpenApiDescription.Route);
        app.MapGet("/health", context => context.Response.WriteAsJsonAsync(new { Status = "ok" })).AllowAnonymous();

        await ListenAsync(app, settings);
        listening([.. app.Urls]);
        await scheduler.RunAsync(shutdown.Token);
        await app.StopAsync(CancellationToken.None);
    }

    private static WebApplication Build(HostSettings settings)
    {
        // The empty builder reads no settings from files or the environment, so the command line says all there is.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(Listening.Prepare(settings));
        builder.Logging
            .AddFilter("Microsoft", LogLevel.Error)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddSimpleConsole(format => (format.SingleLine, format.UseUtcTimestamp, format.TimestampFormat) = (true, true, "yyyy-MM-dd HH:mm:ss'Z' "));
        builder.Services
            .AddRoutingCore()
            .AddOpenApi(OpenApiDescription.Configure)
            .ConfigureHttpJsonOptions(json => ApiJson.Configure(json.SerializerOptions))
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(5));
        return builder.Build();
    }

    private static async Task CheckSlurmAsync(HostSettings settings)
    {
        try
        {
            _ = settings.UseSlurm ? await new Slurm().FindAsync("hemivar") : null;
        }
        catch (SlurmException error)
        {
            throw new HostSetupException(error.Message, "Start the host on a machine that can submit to Slurm, or leave out --slurm.", error);
        }
    }

    private static async Task ListenAsync(WebApplication app, HostSettings settings)
    {
        try
        {
            await app.StartAsync();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            throw new HostSetupException($"Cannot listen on {string.Join(", ", settings.Urls)}: {error.GetBaseException().Message.TrimEnd('.')}.", "Choose another address with --urls.", error);
        }
    }
}
