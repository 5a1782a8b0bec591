using System.Net.Sockets;
using Hemivar.Cluster;
using Hemivar.Server.Api;
using Hemivar.Server.Laws;
using Hemivar.Server.Queue;
using Hemivar.Server.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Hemivar.Server.Hosting;

/// <summary>The lab host: puts storage, the queue and the routes together, and serves them.</summary>
public static class LabHost
{
    /// <summary>Serves until <paramref name="stop"/> fires. Jobs that have not ended by then go on at the next start.</summary>
    /// <param name="settings">The administrator's choices.</param>
    /// <param name="listening">Told the addresses once requests are served.</param>
    /// <param name="stop">Shuts the host down.</param>
    public static async Task RunAsync(HostSettings settings, Action<IReadOnlyList<string>> listening, CancellationToken stop)
    {
        await using var app = Build(settings);
        var logger = app.Services.GetRequiredService<ILoggerFactory>().CreateLogger("hemivar");
        await CheckSlurmAsync(settings, logger);
        var data = new DataFolder(settings.DataFolder);
        using var onlyHost = data.Lock();
        var isNew = !File.Exists(data.DatabaseFile);
        using var database = data.OpenDatabase();
        using var shutdown = CancellationTokenSource.CreateLinkedTokenSource(stop, app.Lifetime.ApplicationStopping);
        if (isNew)
        {
            logger.DatabaseCreated(data.Root);
        }

        var (store, offers, limits) = (new JobStore(database, data), new OfferStore(database), settings.Limits);
        var disk = new Disk(data, store, settings, logger);
        var scheduler = new Scheduler(store, new Executor(store, offers, disk, settings, logger), disk, limits, logger);
        ClearLeftovers(store, logger);

        // The first look at the disk makes the reserve.
        _ = disk.Trouble();

        app.UseRouting().Use(new Gate(new TokenStore(database), logger).PassAsync);
        var api = app.MapGroup("/api");
        var host = new HostRoutes(settings, store, offers, scheduler, disk, new LawShelf(settings, data, offers, logger));
        new JobRoutes(store, scheduler, new Intake(store, offers, scheduler, disk, limits), limits, shutdown.Token).MapTo(api);
        new ResultRoutes(store).MapTo(api);
        new OfferRoutes(offers, logger).MapTo(api);
        host.MapTo(api);
        PageRoutes.MapTo(app);
        app.MapOpenApi(OpenApiDescription.Route);
        app.MapGet("/health", host.HealthAsync).AllowAnonymous();

        await ListenAsync(app, settings);
        listening([.. app.Urls]);
        var expiry = limits.KeepSeconds is { } keep
            ? Task.Run(() => Expiry.RunAsync(store, keep, logger, shutdown.Token), CancellationToken.None)
            : Task.CompletedTask;
        await scheduler.RunAsync(shutdown.Token);
        await expiry;
        await app.StopAsync(CancellationToken.None);
    }

    /// <summary>On a full disk the host must still start, so that jobs can be deleted.</summary>
    private static void ClearLeftovers(JobStore store, ILogger logger)
    {
        try
        {
            store.Leftovers().ForEach(store.Delete);
        }
        catch (Exception error) when (Disk.IsFailure(error))
        {
            logger.StorageFailed(error.Message);
        }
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
            .AddSimpleConsole(format =>
                (format.SingleLine, format.UseUtcTimestamp, format.TimestampFormat) = (true, true, "yyyy-MM-dd HH:mm:ss'Z' "));
        builder.Services
            .AddRoutingCore()
            .AddHttpContextAccessor()
            .AddOpenApi(OpenApiDescription.Configure)
            .ConfigureHttpJsonOptions(json => ApiJson.Configure(json.SerializerOptions))
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(5));
        return builder.Build();
    }

    private static async Task CheckSlurmAsync(HostSettings settings, ILogger logger)
    {
        try
        {
            _ = settings.UseSlurm ? await new Slurm().FindAsync("hemivar") : null;
        }
        catch (SlurmException error) when (error.Fault != SlurmFault.Silent)
        {
            throw new HostSetupException(
                error.Message, "Start the host on a machine that can submit to Slurm, or leave out --slurm.", error);
        }
        catch (SlurmException error)
        {
            // After a power cut the host may be up before the controller. Its jobs wait.
            logger.SlurmDown(error.Message);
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
            throw new HostSetupException(
                $"Cannot listen on {string.Join(", ", settings.Urls)}: {error.GetBaseException().Message.TrimEnd('.')}.",
                "Choose another address with --urls.",
                error);
        }
    }
}
