using System.ComponentModel;
using Hemivar.Server.Laws;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Logging;

namespace Hemivar.Server.Api;

/// <summary>Everything under /api/offers: the members' own laws.</summary>
internal sealed class OfferRoutes(OfferStore store, ILogger logger)
{
    private const string Answer = "A remark, which the author sees.";

    public void MapTo(IEndpointRouteBuilder api)
    {
        var offers = api.MapGroup("/offers").WithTags("Offers");
        offers.MapPost("", AddAsync)
            .Named("offerLaw", "Offer a .cs plugin, whose bytes are the body. It waits for an administrator.")
            .AddOpenApiOperationTransformer(OpenApiDescription.DescribeOffer);
        offers.MapGet("", List).Named("listOffers", "Your offers and the lab's, the newest first. An administrator gets all.");
        offers.MapGet("/{offer}", Visible).Named("getOffer", "One offer.");
        offers.MapGet("/{offer}/source", Source).Named("getOfferSource", "Its source.")
            .Produces<string>(contentType: "text/plain");
        offers.MapPost("/{offer}/approve", Approve).Named("approveOffer", "For administrators: let jobs compile and run it.");
        offers.MapPost("/{offer}/decline", Decline).Named("declineOffer", "For administrators: turn it down.");
        offers.MapPost("/{offer}/withdraw", Withdraw).Named("withdrawOffer", "For its author and administrators: take it back.");
    }

    private Offer Visible(Caller caller, long offer) => store.Find(offer) is { } found && caller.MaySee(found)
        ? found
        : throw RefusalException.NotFound($"You have no offer {offer}.");

    private async Task<Results<Created<Offer>, Ok<Offer>>> AddAsync(
        Caller caller,
        [Description("The file's name, such as Glue.cs.")] string name,
        [Description("A remark for the administrator.")] string? note,
        HttpContext context)
    {
        var (plugin, remark) = (OfferedSource.NameOf(name), OfferedSource.Remark(note));
        var buffer = new byte[OfferedSource.MostBytes + 1];
        var length = await context.Request.Body.ReadAtLeastAsync(buffer, buffer.Length, false, context.RequestAborted);
        OfferedSource.Check(buffer[..length]);
        var (offer, isNew) = store.Add(caller.User, plugin, buffer[..length], remark);
        return isNew
            ? TypedResults.Created($"{PublicAddress.RootOf(context.Request)}/api/offers/{offer.Id}", Logged(offer, caller))
            : TypedResults.Ok(offer);
    }

    private List<Offer> List(Caller caller) => store.All().FindAll(caller.MaySee);

    private FileContentHttpResult Source(Caller caller, long offer) =>
        TypedResults.Bytes(store.SourceOf(Visible(caller, offer)), "text/plain; charset=utf-8");

    private Offer Approve(
        Caller caller,
        long offer,
        [Description("Whether it serves the whole lab. By default it serves its author alone.")] bool? lab,
        [Description(Answer)] string? note)
    {
        caller.RequireAdmin("approve a law");
        return Logged(store.Approve(Visible(caller, offer).Id, lab ?? false, caller.User, OfferedSource.Remark(note)), caller);
    }

    private Offer Decline(Caller caller, long offer, [Description(Answer)] string? note)
    {
        caller.RequireAdmin("decline a law");
        return Logged(store.Decline(Visible(caller, offer).Id, caller.User, OfferedSource.Remark(note)), caller);
    }

    private Offer Withdraw(Caller caller, long offer, [Description(Answer)] string? note)
    {
        if (Visible(caller, offer).Owner != caller.User)
        {
            caller.RequireAdmin("withdraw another member's law");
        }

        return Logged(store.Withdraw(offer, caller.User, OfferedSource.Remark(note)), caller);
    }

    private Offer Logged(Offer offer, Caller caller)
    {
        var change = offer switch
        {
            { State: OfferState.Pending } => "offered",
            { State: OfferState.Approved, ForLab: true } => "approved for the lab",
            _ => ApiJson.Word(offer.State),
        };
        logger.OfferChanged(offer.Id, offer.Name, offer.Owner, offer.Hash, change, caller.User);
        return offer;
    }
}
