using Hemivar.Server.Jobs;
using Hemivar.Server.Laws;
using Hemivar.Server.Storage;
using Microsoft.AspNetCore.Http;

namespace Hemivar.Server.Api;

/// <summary>The user whose token came with the request. A route gets it by taking it as a parameter.</summary>
internal sealed record Caller(string User, bool Admin)
{
    public static ValueTask<Caller?> BindAsync(HttpContext context) => new(context.Features.Get<Caller>());

    /// <summary>A job that the caller may see. Another user's is refused exactly as one that does not exist.</summary>
    public Job Own(JobStore store, string id) => store.Find(id) is { } job && (Admin || job.Owner == User)
        ? job
        : throw RefusalException.NotFound($"You have no job '{id}'. It may have been deleted.");

    /// <summary>Whoever a law has served may read it.</summary>
    public bool MaySee(Offer offer) => Admin || offer.Owner == User || offer.ForLab;

    public void RequireAdmin(string deed)
    {
        if (!Admin)
        {
            throw new RefusalException(StatusCodes.Status403Forbidden, "forbidden", $"Only an administrator may {deed}.");
        }
    }
}
