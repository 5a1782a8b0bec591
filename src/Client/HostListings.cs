using System.Text.Json;
using System.Text.Json.Nodes;
using Hemivar.Messages;
using Hemivar.Server;
using Hemivar.Server.Jobs;
using Hemivar.Server.Laws;

namespace Hemivar.Client;

/// <summary>The host's jobs, offers and use as tables, and as JSON in the API's own spelling.</summary>
public static class HostListings
{
    private const int Format = 1;

    /// <summary>Enough of a SHA-256 to tell revisions apart by eye.</summary>
    private const int HashDigits = 12;

    public static JsonObject Document<T>(string key, T value) =>
        new() { ["format"] = Format, [key] = JsonSerializer.SerializeToNode(value, ApiJson.Options) };

    public static string Short(string hash) => hash[..Math.Min(hash.Length, HashDigits)];

    public static void Show(Terminal terminal, IReadOnlyList<Job> jobs)
    {
        terminal.Table([["id", "name", "owner", "kind", "state", "submitted", "size", ""], .. jobs.Select(Row)]);
        terminal.Document(Document("jobs", jobs));
    }

    public static void Show(Terminal terminal, IReadOnlyList<Offer> offers)
    {
        terminal.Table([["offer", "plugin", "author", "revision", "hash", "offered", "state", ""], .. offers.Select(Row)]);
        terminal.Document(Document("offers", offers));
    }

    public static void Show(Terminal terminal, IReadOnlyList<Usage> members)
    {
        terminal.Table([["member", "jobs", "waiting", "running", "disk", "time", ""], .. members.Select(Row)]);
        if (members.Count > 1)
        {
            terminal.Line($"In all {Quantities.Size(members.Sum(member => member.Bytes))}.");
        }

        terminal.Document(Document("members", members));
    }

    public static string StateOf(Offer offer) => offer switch
    {
        { State: OfferState.Approved, ForLab: true } => "approved for the lab",
        { State: OfferState.Approved } => $"approved for {offer.Owner}",
        _ => ApiJson.Word(offer.State),
    };

    private static string Moment(DateTimeOffset time) => $"{time.ToLocalTime():yyyy-MM-dd HH:mm}";

    private static string[] Row(Job job) =>
    [
        job.Id, job.Name, job.Owner, ApiJson.Word(job.Kind), ApiJson.Word(job.State), Moment(job.Submitted),
        Quantities.Size(job.Bytes),
        job switch
        {
            { Doubts.Count: > 0 } => $"doubts: {string.Join(", ", job.Doubts.Select(doubt => doubt.Kind).Distinct())}",
            { State: JobState.Failed } => job.Reason ?? $"exit code {job.ExitCode}",
            _ => job.Progress ?? "",
        },
    ];

    private static string[] Row(Offer offer) =>
    [
        $"{offer.Id}", offer.Name, offer.Owner, $"{offer.Revision}", Short(offer.Hash), Moment(offer.Offered), StateOf(offer),
        offer.Answer ?? offer.Note ?? "",
    ];

    private static string[] Row(Usage usage) =>
    [
        usage.User, $"{usage.Jobs}", $"{usage.Waiting}", $"{usage.Running}", Quantities.Size(usage.Bytes),
        Quantities.Duration(usage.Seconds), usage.HasAccess ? "" : "revoked",
    ];
}
