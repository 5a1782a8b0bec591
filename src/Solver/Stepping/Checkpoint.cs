using Hemivar.Mechanics.Contact;
using Hemivar.Numerics;
using Hemivar.Solver.Newton;
using Hemivar.Solver.Solutions;

namespace Hemivar.Solver.Stepping;

/// <summary>
/// All that a run needs to go on after a step. Its bytes suit only the build that wrote them, and the same problem.
/// </summary>
public sealed class Checkpoint
{
    internal Checkpoint(int step, StepState state, ArraySegment<Iteration> iterations, StepWarning[] warnings) =>
        (Step, State, Iterations, Warnings) = (step, state, iterations, warnings);

    /// <summary>The last step that was solved.</summary>
    public int Step { get; }

    internal StepState State { get; }

    internal ArraySegment<Iteration> Iterations { get; }

    internal StepWarning[] Warnings { get; }

    public static Checkpoint Read(BinaryReader reader) => new(
        reader.ReadInt32(),
        new(reader.ReadArray<double>(), reader.ReadArray<Local>(), reader.ReadEach(() => ContactPast.Read(reader)))
        {
            Time = reader.ReadDouble(),
            Velocity = reader.ReadArray<double>(),
            MaterialHistory = reader.ReadEach(reader.ReadArray<double>),
        },
        reader.ReadEach(() => ReadIteration(reader)),
        reader.ReadEach(() => new StepWarning(reader.ReadString(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32())));

    public void Write(BinaryWriter writer)
    {
        writer.Write(Step);
        writer.WriteArray(State.Displacement);
        writer.WriteArray(State.Tractions);
        writer.WriteEach(State.Pasts, past => past.Write(writer));
        writer.Write(State.Time);
        writer.WriteArray(State.Velocity);
        writer.WriteEach(State.MaterialHistory, writer.WriteArray);
        writer.WriteEach(Iterations, iteration => Write(writer, iteration));
        writer.WriteEach(Warnings, warning =>
        {
            writer.Write(warning.Text);
            writer.Write(warning.First);
            writer.Write(warning.Last);
            writer.Write(warning.Count);
        });
    }

    private static Iteration ReadIteration(BinaryReader reader) => new(
        reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble(), reader.ReadDouble(),
        reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());

    private static void Write(BinaryWriter writer, Iteration iteration)
    {
        writer.Write(iteration.Number);
        writer.Write(iteration.Step);
        writer.Write(iteration.Time);
        writer.Write(iteration.Residual);
        writer.Write(iteration.Open);
        writer.Write(iteration.Stick);
        writer.Write(iteration.Slip);
    }
}
