using System.Data;
using System.Security.Cryptography;
using Hemivar.Server.Storage;
using Microsoft.AspNetCore.Http;
using Microsoft.Data.Sqlite;

namespace Hemivar.Server.Laws;

/// <summary>
/// The members' own laws. A source lies only in the database until it is approved, so no plugin loader can meet it.
/// </summary>
internal sealed class OfferStore(Database database)
{
    /// <summary>Keeps one member from filling the database, and the administrator's list.</summary>
    private const int MostPendingPerUser = 20;

    private const string Columns = "id, owner, name, revision, hash, state, for_lab, offered, note, decided, decided_by, answer";

    /// <summary>Adds a revision, which takes the place of one that still waits. The same source again changes nothing.</summary>
    public (Offer Offer, bool IsNew) Add(string owner, string name, byte[] source, string? note) => database.Together(() =>
    {
        var hash = Convert.ToHexStringLower(SHA256.HashData(source));
        var earlier = Where("owner = $1 AND name = $2", owner, name);
        if (earlier.Find(offer => offer.Hash == hash && offer.State is OfferState.Pending or OfferState.Approved) is { } same)
        {
            return (same, false);
        }

        database.Execute(
            "UPDATE offers SET state = 'replaced' WHERE owner = $1 AND name = $2 AND state = 'pending'", owner, name);
        if (Where("owner = $1 AND state = 'pending'", owner).Count >= MostPendingPerUser)
        {
            throw new RefusalException(
                StatusCodes.Status429TooManyRequests,
                "queue-full",
                $"You have {MostPendingPerUser} offers waiting, the most that one user may have. Withdraw some.");
        }

        var id = database.Number(
            """
            INSERT INTO offers (owner, name, revision, hash, state, offered, note, source)
            VALUES ($1, $2, $3, $4, 'pending', $5, $6, $7) RETURNING id
            """,
            owner, name, earlier.Count + 1, hash, DateTimeOffset.UtcNow, note, source);
        return (Find(id)!, true);
    });

    /// <summary>Lets a revision serve its author or the lab, in the place of the one that served them before.</summary>
    public Offer Approve(long id, bool forLab, string administrator, string? answer) => database.Together(() =>
    {
        var offer = Require(id, "approved", OfferState.Pending, OfferState.Approved, OfferState.Declined);
        var rivals = Where("name = $1 AND owner <> $2 AND state = 'approved' AND for_lab", offer.Name, offer.Owner);
        if (forLab && rivals is [var rival, ..])
        {
            throw RefusalException.Conflict(
                "name-taken",
                $"{rival.Name} of {rival.Owner} serves the lab under that name. "
                + $"Withdraw offer {rival.Id} first, or approve this one for its author alone.");
        }

        // The lab keeps its revision while the author alone tries a newer one.
        database.Execute(
            "UPDATE offers SET state = 'replaced' WHERE owner = $1 AND name = $2 AND state = 'approved' AND ($3 OR NOT for_lab)",
            offer.Owner, offer.Name, forLab);
        return Decide(id, OfferState.Approved, forLab, administrator, answer);
    });

    public Offer Decline(long id, string administrator, string? answer) => database.Together(() =>
        Decide(Require(id, "declined", OfferState.Pending).Id, OfferState.Declined, forLab: false, administrator, answer));

    public Offer Withdraw(long id, string user, string? answer) => database.Together(() =>
    {
        var offer = Require(id, "withdrawn", OfferState.Pending, OfferState.Approved, OfferState.Replaced);
        return Decide(id, OfferState.Withdrawn, offer.ForLab, user, answer);
    });

    public Offer? Find(long id) => Where("id = $1", id).SingleOrDefault();

    /// <summary>All offers, the newest first.</summary>
    public List<Offer> All() => Where("TRUE");

    public int Pending() => (int)database.Number("SELECT COUNT(*) FROM offers WHERE state = 'pending'");

    /// <summary>The offers that a user's next job gets. Of two with one name, that approved for them alone is taken.</summary>
    public List<Offer> Serving(string user) =>
    [
        .. Where("state = 'approved' AND (for_lab OR owner = $1)", user)
            .OrderBy(offer => offer.ForLab)
            .DistinctBy(offer => offer.Name, StringComparer.OrdinalIgnoreCase),
    ];

    /// <summary>Those of a job's offers that may still run for its owner.</summary>
    public List<Offer> StillAllowed(IEnumerable<long> ids, string user) =>
    [
        .. ids.Select(Find).OfType<Offer>()
            .Where(offer => offer is { State: OfferState.Approved or OfferState.Replaced, Decided: not null })
            .Where(offer => offer.ForLab || offer.Owner == user),
    ];

    public byte[] SourceOf(Offer offer) =>
        database.Query("SELECT source FROM offers WHERE id = $1", row => (byte[])row[0], offer.Id).Single();

    /// <summary>Makes a plugin folder that holds these offers and nothing else.</summary>
    public void WriteTo(string folder, IReadOnlyList<Offer> offers)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        foreach (var offer in offers)
        {
            File.WriteAllBytes(Path.Combine(Directory.CreateDirectory(folder).FullName, $"{offer.Name}.cs"), SourceOf(offer));
        }
    }

    private static Offer Read(SqliteDataReader row) => new()
    {
        Id = row.GetInt64("id"),
        Owner = row.GetString("owner"),
        Name = row.GetString("name"),
        Revision = row.GetInt32("revision"),
        Hash = row.GetString("hash"),
        State = Enum.Parse<OfferState>(row.GetString("state"), ignoreCase: true),
        ForLab = row.GetBoolean("for_lab"),
        Offered = row.OptionalTime("offered")!.Value,
        Note = row.OptionalText("note"),
        Decided = row.OptionalTime("decided"),
        DecidedBy = row.OptionalText("decided_by"),
        Answer = row.OptionalText("answer"),
    };

    private List<Offer> Where(string condition, params object?[] values) =>
        database.Query($"SELECT {Columns} FROM offers WHERE {condition} ORDER BY id DESC", Read, values);

    private Offer Require(long id, string wanted, params OfferState[] from)
    {
        var offer = Find(id)!;
        return from.Contains(offer.State) ? offer : throw RefusalException.Conflict(
            "already-decided",
            $"Offer {id} is {ApiJson.Word(offer.State)}, so it cannot be {wanted}. Look at the list of offers again.");
    }

    private Offer Decide(long id, OfferState state, bool forLab, string user, string? answer)
    {
        database.Execute(
            "UPDATE offers SET state = $2, for_lab = $3, decided = $4, decided_by = $5, answer = $6 WHERE id = $1",
            id, state, forLab, DateTimeOffset.UtcNow, user, answer);
        return Find(id)!;
    }
}
