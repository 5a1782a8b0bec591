using Microsoft.AspNetCore.Http;

namespace Hemivar.Server;

/// <summary>The body of every answer with a status of 400 or more.</summary>
/// <param name="Code">A fixed word for programs, such as "queue-full".</param>
/// <param name="Message">Cause and remedy, for people.</param>
public sealed record Refusal(string Code, string Message);

/// <summary>Ends a request with a <see cref="Server.Refusal"/>.</summary>
internal sealed class RefusalException(int status, string code, string message) : Exception(message)
{
    public int Status { get; } = status;

    public Refusal Refusal { get; } = new(code, message);

    public static RefusalException BadRequest(string code, string message) =>
        new(StatusCodes.Status400BadRequest, code, message);

    public static RefusalException NotFound(string message) => new(StatusCodes.Status404NotFound, "not-found", message);

    public static RefusalException Conflict(string code, string message) => new(StatusCodes.Status409Conflict, code, message);

    public static RefusalException HostFull(string message) =>
        new(StatusCodes.Status507InsufficientStorage, "host-full", message);
}
