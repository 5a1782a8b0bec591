using Hemivar.Solver.Solutions;

namespace Hemivar.Reports.Pages;

/// <summary>What a report keeps of one step for its slider.</summary>
/// <param name="Step">Its number.</param>
/// <param name="Time">Its t.</param>
/// <param name="Contacts">The results along the contact groups of a plane body.</param>
/// <param name="Pictures">For each of the report's pictures, what it shows in this step.</param>
internal sealed record Frame(int Step, double Time, IReadOnlyList<ContactResult> Contacts, List<string> Pictures);

/// <summary>
/// Keeps some of the steps of a solve, as it goes, for the slider of its report. Their number and their detail are bounded, so
/// that neither the memory nor the report grows with the length of the run or the size of the mesh.
/// </summary>
public sealed class Film
{
    /// <summary>Steps are taken at even intervals: at least enough to follow a motion, at most to see it smooth.</summary>
    private const int FewestFrames = 12, MostFrames = 40;

    /// <summary>A frame needs the stress at every node, so a larger mesh has fewer. This many nodes take half a second.</summary>
    private const int NodesOfAllFrames = 600_000;

    /// <summary>The most that are added to show both sides of jumps.</summary>
    private const int ExtraFrames = 10;

    /// <summary>The triangles of all frames of a picture together, which come to about 1.5 MB.</summary>
    private const int Triangles = 160_000;

    private Solution? previous;

    internal List<Frame> Frames { get; } = [];

    /// <summary>The pictures that the frames belong to.</summary>
    internal List<Viewer> Viewers { get; private set; } = [];

    /// <summary>Takes the next step. The last is left to the report, which shows it in full detail.</summary>
    public void Add(Solution step, bool isAfterJump)
    {
        try
        {
            Choose(step, isAfterJump);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            // A solve is not stopped for want of a picture. The slider does without this step.
        }

        previous = step;
    }

    private void Choose(Solution step, bool isAfterJump)
    {
        var count = step.Problem.Steps!.Count;
        var evenFrames = Math.Clamp(NodesOfAllFrames / step.Problem.Mesh.Nodes.Length, FewestFrames, MostFrames);
        var showsJump = isAfterJump && Frames.Count < (long)step.Step * evenFrames / count + ExtraFrames;
        if (showsJump && previous is not null && Frames.LastOrDefault()?.Step != previous.Step)
        {
            Take(previous, Math.Min(count, evenFrames));
        }

        var isEven = (long)step.Step * evenFrames / count > (step.Step - 1L) * evenFrames / count;
        if ((isEven || showsJump || previous is null) && step.Step < count)
        {
            Take(step, Math.Min(count, evenFrames));
        }
    }

    private void Take(Solution step, int frameCount)
    {
        var scenes = Scenes.Of(step);
        if (Frames.Count == 0)
        {
            var most = Math.Min(Surface.MostTriangles, Triangles / frameCount / scenes.Count);
            Viewers = scenes.ConvertAll(scene => new Viewer(scene, most));
        }

        var contacts = step.Problem.Mesh.Dimension == 2 ? step.Contacts : [];
        var pictures = Viewers.Zip(scenes, (viewer, scene) => viewer.StateOf(scene, isFine: false));
        Frames.Add(new(step.Step, step.Time, contacts, [.. pictures]));
    }
}
