namespace Hemivar.Server.Laws;

public enum OfferState
{
    /// <summary>It waits for an administrator. Nothing has been compiled or run.</summary>
    Pending,

    Approved,
    Declined,

    /// <summary>Its author or an administrator took it back. No job starts with it any more.</summary>
    Withdrawn,

    /// <summary>A later revision has taken its place. The jobs that were submitted with it still use it.</summary>
    Replaced,
}

/// <summary>One revision of a member's .cs plugin. Its source never changes, so what is approved is what was read.</summary>
public sealed record Offer
{
    public required long Id { get; init; }

    /// <summary>The member who offered it.</summary>
    public required string Owner { get; init; }

    /// <summary>The plugin's name: that of its file, without .cs.</summary>
    public required string Name { get; init; }

    /// <summary>Which of the owner's offers of this name it is, counted from 1.</summary>
    public required int Revision { get; init; }

    /// <summary>The SHA-256 of the file.</summary>
    public required string Hash { get; init; }

    public required OfferState State { get; init; }

    /// <summary>Whether it was approved for the whole lab, rather than for its author alone.</summary>
    public bool ForLab { get; init; }

    public required DateTimeOffset Offered { get; init; }

    /// <summary>What the author tells the administrator.</summary>
    public string? Note { get; init; }

    public DateTimeOffset? Decided { get; init; }

    /// <summary>Who approved, declined or withdrew it.</summary>
    public string? DecidedBy { get; init; }

    /// <summary>What they said to it.</summary>
    public string? Answer { get; init; }
}
