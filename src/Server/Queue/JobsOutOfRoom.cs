using System.Diagnostics;
using Hemivar.Server.Storage;

namespace Hemivar.Server.Queue;

/// <summary>
/// The jobs that filled the disk and went back into the queue. Each would only fill it again, so others pass it until there is
/// reason to hope: more room, a deletion, or, since a raised quota cannot be seen, a pause that doubles each time.
/// </summary>
internal sealed class JobsOutOfRoom(Disk disk)
{
    /// <summary>The free space of a shared disk wavers, so it counts as more only from this share up.</summary>
    private const double ClearGrowth = 1.1;

    private static readonly TimeSpan FirstPause = TimeSpan.FromMinutes(1);

    private readonly Dictionary<string, (long Room, long Reliefs, Stopwatch Since, TimeSpan Pause)> jobs = [];

    public bool Contains(string id) => jobs.ContainsKey(id);

    public void Add(string id)
    {
        var pause = jobs.TryGetValue(id, out var last) ? 2 * last.Pause : FirstPause;
        jobs[id] = (Math.Max(disk.RoomBytes, 0), disk.Reliefs, Stopwatch.StartNew(), pause);
    }

    public void Remove(string id) => jobs.Remove(id);

    public List<string> StillWaiting() =>
    [
        .. from job in jobs
           let last = job.Value
           where disk.RoomBytes <= ClearGrowth * last.Room && disk.Reliefs == last.Reliefs && last.Since.Elapsed < last.Pause
           select job.Key,
    ];
}
