namespace Hemivar.Messages;

/// <summary>Something wrong, as the user is told it. Cause and remedy are whole sentences.</summary>
public sealed record Mistake(Location? Location, string Cause, string Remedy)
{
    public override string ToString() => $"{(Location is null ? "" : $"{Location}: ")}{Cause} {Remedy}".TrimEnd();
}
