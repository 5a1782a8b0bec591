using Hemivar.Analysis.Studies;
using Hemivar.Messages;
using Hemivar.Numerics;
using Hemivar.Reports.Pages;
using Hemivar.Reports.Plots;
using Hemivar.Runs.Solving;

namespace Hemivar.Runs.Studies;

/// <summary>Pressure and penetration along a contact group of a plane body.</summary>
public sealed record ContactProfile(string Group, string Axis, PlotPoint[] Pressure, PlotPoint[] Penetration);

/// <summary>One solve of a study, as it is kept on disk.</summary>
/// <param name="Outcome">What the errors are computed from.</param>
/// <param name="Code">The exit code that the solve would have had alone.</param>
public sealed record StoredRun(RunOutcome Outcome, int Code)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<ContactProfile> Profiles { get; init; } = [];

    public static StoredRun Failed(string failure, int code) => new(new(failure), code);

    public static StoredRun Of(ExaminedSolution examined, double seconds)
    {
        var (solution, doubts) = examined;
        var outcome = RunOutcome.Of(solution, seconds) with
        {
            Doubts = doubts,
            History = examined.History,
            HasHalvedStep = examined.HasHalvedStep,
        };
        return new(outcome, solution.Converged ? ExitCode.Done : ExitCode.NoSolution)
        {
            Warnings = solution.Warnings,
            Profiles =
            [
                .. from contact in solution.Contacts
                   where solution.Converged && solution.Problem.Mesh.Dimension == 2 && contact.Surface.Facets.Length > 0
                   let along = BoundaryPlots.Stations(contact.Surface, solution.Problem.Mesh)
                   select new ContactProfile(
                       contact.Group.Name,
                       along.Axis,
                       [.. along.Stations.Select(station => new PlotPoint(station.Place, station.Values.Pressure))],
                       [.. along.Stations.Select(station => new PlotPoint(station.Place, station.Values.Penetration))]),
            ],
        };
    }

    public static StoredRun Read(BinaryReader reader)
    {
        var outcome = new RunOutcome(reader.ReadString() is { Length: > 0 } failure ? failure : null)
        {
            Displacement = reader.ReadArray<double>(),
            History = reader.ReadEach(reader.ReadArray<double>),
            HasHalvedStep = reader.ReadBoolean(),
            Error = reader.ReadArray<double>() is [var v, var l2, var h1] ? new(v, l2, h1) : null,
            MaxViolation = reader.ReadDouble(),
            Iterations = reader.ReadInt32(),
            Seconds = reader.ReadDouble(),
            Doubts = StoredDoubts.Read(reader),
        };
        return new(outcome, reader.ReadInt32())
        {
            Warnings = reader.ReadEach(reader.ReadString),
            Profiles = reader.ReadEach(() => new ContactProfile(
                reader.ReadString(), reader.ReadString(), reader.ReadArray<PlotPoint>(), reader.ReadArray<PlotPoint>())),
        };
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Outcome.Failure ?? "");
        writer.WriteArray(Outcome.Displacement);
        writer.WriteEach(Outcome.History, writer.WriteArray);
        writer.Write(Outcome.HasHalvedStep);
        writer.WriteArray<double>(Outcome.Error is { } error ? [error.V, error.L2, error.H1] : []);
        writer.Write(Outcome.MaxViolation);
        writer.Write(Outcome.Iterations);
        writer.Write(Outcome.Seconds);
        StoredDoubts.Write(writer, Outcome.Doubts);
        writer.Write(Code);
        writer.WriteEach(Warnings, writer.Write);
        writer.WriteEach(Profiles, profile =>
        {
            writer.Write(profile.Group);
            writer.Write(profile.Axis);
            writer.WriteArray(profile.Pressure);
            writer.WriteArray(profile.Penetration);
        });
    }
}
