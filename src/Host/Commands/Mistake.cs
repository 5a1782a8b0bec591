namespace Hemivar.Host.Commands;

/// <summary>Something wrong, as the user is told it. Cause and remedy are whole sentences.</summary>
internal sealed record Mistake(Location? Location, string Cause, string Remedy)
{
    public override string ToString() => $"{(Location is null ? "" : $"{Location}: ")}{Cause} {Remedy}".TrimEnd();
}
