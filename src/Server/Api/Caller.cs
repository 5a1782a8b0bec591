using Hemivar.Server.Jobs;
using Microsoft.AspNetCore.Http;

namespace Hemivar.Server.Api;

/// <summary>The user whose token came with the request. A route gets it by taking it as a parameter.</summary>
internal sealed record Caller(string User, bool Admin)
{
    public static ValueTask<Caller?> BindAsync(HttpContext context) => new(context.Features.Get<Caller>());

    public bool MaySee(Job job) => Admin || job.Owner == User;
}
