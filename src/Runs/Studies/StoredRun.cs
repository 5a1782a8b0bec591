using System.Runtime.InteropServices;
using Hemivar.Analysis.Studies;
using Hemivar.Mechanics.Solutions;
using Hemivar.Messages;
using Hemivar.Reports.Pages;
using Hemivar.Reports.Plots;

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

    public static StoredRun Of(Solution solution, double seconds) =>
        new(RunOutcome.Of(solution, seconds), solution.Converged ? ExitCode.Done : ExitCode.NoSolution)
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

    public static StoredRun Read(BinaryReader reader)
    {
        var outcome = new RunOutcome(reader.ReadString() is { Length: > 0 } failure ? failure : null)
        {
            Displacement = ReadArray<double>(reader),
            Error = ReadArray<double>(reader) is [var v, var l2] ? new(v, l2) : null,
            MaxViolation = reader.ReadDouble(),
            Iterations = reader.ReadInt32(),
            Seconds = reader.ReadDouble(),
        };
        return new(outcome, reader.ReadInt32())
        {
            Warnings = [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadString())],
            Profiles =
            [
                .. Enumerable.Range(0, reader.ReadInt32())
                    .Select(_ =>
                        new ContactProfile(
                            reader.ReadString(),
                            reader.ReadString(),
                            ReadArray<PlotPoint>(reader),
                            ReadArray<PlotPoint>(reader))),
            ],
        };
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Outcome.Failure ?? "");
        WriteArray(writer, Outcome.Displacement);
        WriteArray<double>(writer, Outcome.Error is { } error ? [error.V, error.L2] : []);
        writer.Write(Outcome.MaxViolation);
        writer.Write(Outcome.Iterations);
        writer.Write(Outcome.Seconds);
        writer.Write(Code);
        writer.Write(Warnings.Count);
        foreach (var warning in Warnings)
        {
            writer.Write(warning);
        }

        writer.Write(Profiles.Count);
        foreach (var profile in Profiles)
        {
            writer.Write(profile.Group);
            writer.Write(profile.Axis);
            WriteArray(writer, profile.Pressure);
            WriteArray(writer, profile.Penetration);
        }
    }

    private static T[] ReadArray<T>(BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    private static void WriteArray<T>(BinaryWriter writer, T[] values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }
}
