using System.Globalization;
using Hemivar.Cases.Files;
using Hemivar.Messages;
using Hemivar.Server.Laws;

namespace Hemivar.Client;

/// <summary>Offers a member's law to the host, and reads and decides on offers.</summary>
public sealed class HostOffers(LabAccess access, Surroundings surroundings)
{
    private readonly Terminal terminal = surroundings.Terminal;
    private readonly CancellationToken cancellation = surroundings.Cancellation;

    public async Task OfferAsync(string path, string? note)
    {
        FilePaths.RequireFile(path, "plugin", null);
        using var client = new LabClient(access);
        var route = LabClient.WithQuery("offers", ("name", Path.GetFileName(path)), ("note", note));
        var source = new ByteArrayContent(await File.ReadAllBytesAsync(path, cancellation));
        var offer = await client.AskAsync<Offer>(HttpMethod.Post, route, cancellation, source);
        Report(offer);
        if (offer.State == OfferState.Pending)
        {
            terminal.Line($"Tell an administrator, who reads it on the host's page or with: hemivar submit law show {offer.Id}");
        }
    }

    public async Task ListAsync()
    {
        using var client = new LabClient(access);
        HostListings.Show(terminal, await client.AskAsync<List<Offer>>(HttpMethod.Get, "offers", cancellation));
    }

    public async Task ShowAsync(string number)
    {
        using var client = new LabClient(access);
        var offer = await client.AskAsync<Offer>(HttpMethod.Get, RouteOf(number), cancellation);
        var source = await client.TextAsync($"{RouteOf(number)}/source", cancellation);
        terminal.Note(Describe(offer) + (offer.Note is null ? "" : $" Its author says: {offer.Note}"));
        terminal.Line(source.TrimEnd());
        var document = HostListings.Document("offer", offer);
        document["source"] = source;
        terminal.Document(document);
    }

    /// <summary>Approves, declines or withdraws an offer, as the verb says.</summary>
    public async Task DecideAsync(string verb, string number, string? note, bool forLab)
    {
        using var client = new LabClient(access);
        var route = LabClient.WithQuery($"{RouteOf(number)}/{verb}", ("note", note), ("lab", forLab ? true : null));
        Report(await client.AskAsync<Offer>(HttpMethod.Post, route, cancellation));
    }

    private static string RouteOf(string number) =>
        long.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out var id)
            ? $"offers/{id}"
            : throw new InputException($"'{number}' is not an offer's number.", "Take it from 'hemivar submit law list'.");

    private static string Describe(Offer offer) =>
        $"Offer {offer.Id}, revision {offer.Revision} of {offer.Name}.cs by {offer.Owner}, is {HostListings.StateOf(offer)}.";

    private void Report(Offer offer)
    {
        terminal.Line(Describe(offer));
        terminal.Document(HostListings.Document("offer", offer));
    }
}
