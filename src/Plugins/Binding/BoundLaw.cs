using Hemivar.Analysis.Hypotheses;
using Hemivar.Contracts;
using Hemivar.Formulas;
using Hemivar.Mechanics.Problems;
using Hemivar.Messages;
using Hemivar.Plugins.Definitions;
using Hemivar.Plugins.Loading;

namespace Hemivar.Plugins.Binding;

/// <summary>A law with the parameters that a case gives it.</summary>
public sealed class BoundLaw : LawField
{
    private readonly LawArgument[] arguments;
    private readonly Variables uses;
    private readonly Law? constant;

    // The costlier checks are made on the first instance alone, as there may be millions. Only that one writes here.
    private bool wasTried;
    private bool awaitsSelfChangeTest;

    /// <exception cref="InputException">Nothing varies, and the law refuses its parameters.</exception>
    public BoundLaw(LawDefinition definition, LawArgument[] arguments, Location location)
    {
        (Definition, this.arguments, Location) = (definition, arguments, location);
        VariesInSpace = Array.Exists(arguments, argument => argument.VariesInSpace);
        VariesInTime = Array.Exists(arguments, argument => argument.VariesInTime);
        foreach (var argument in arguments)
        {
            uses |= argument.Uses;
        }

        constant = VariesInSpace || VariesInTime ? null : Create(default);
    }

    public LawDefinition Definition { get; }

    /// <summary>Where the case names it.</summary>
    public Location Location { get; }

    public override string Name => Definition.Name;

    public override Role Role => Definition.Role;

    public override bool VariesInSpace { get; }

    public override bool VariesInTime { get; }

    public override IReadOnlyList<StateDeclaration> States => Definition.States;

    public override bool NeedsSteps => Definition.NeedsSteps || (uses & Variables.Past) != 0;

    /// <summary>" at the point (1, 0, 0) at t = 1", as far as these matter.</summary>
    public static string Tell(bool inSpace, Vector3D position, bool inTime, double time) =>
        (inSpace ? $" at the point {position}" : "") + (inTime ? $" at t = {time:G6}" : "");

    public override Law At(Vector3D position, double time) => constant ?? Create(new(position, time));

    public override Law At(in ContactPoint point, double[] states)
    {
        try
        {
            return constant ?? Create(new(point.Position, point.Time)
            {
                EarlierPenetration = point.EarlierPenetration,
                EarlierSlip = point.EarlierSlip,
                States = states,
            });
        }
        catch (InputException wrong) when ((uses & Variables.States) != 0)
        {
            // The states may be those of a mere trial, so the solver decides what to make of it.
            throw new ParameterException($"{wrong.Mistakes[0].Cause} {wrong.Mistakes[0].Remedy}");
        }
    }

    public override bool Reads(int state) => ((int)uses & (1 << (VariableNames.FirstState + state))) != 0;

    /// <summary>Refuses a law that changes itself: now if its parameters are constant, and else where it is first made.</summary>
    /// <exception cref="PluginFaultException">It does.</exception>
    public BoundLaw Unchanging()
    {
        // Our own laws have passed this in the project's tests, and trying them again would slow every start.
        var isOurs = Definition.Plugin.Origin == PluginFolder.Bundled.Origin && Definition.Type.Namespace == "Hemivar.Plugins";
        awaitsSelfChangeTest = !isOurs && SelfChange.IsPossible(Definition.Type);
        if (awaitsSelfChangeTest && constant is not null)
        {
            Create(new(default, 1));
        }

        return this;
    }

    /// <summary>How the law changes itself when it is used at a site, in words; null if it is not seen to.</summary>
    public string? FindSelfChange(LawSite site) => SelfChange.Find(
        () => StateLayout.Starting(Instantiate(site)), new() { Point = new LawProbe().Point with { Position = site.Position } });

    private Law Create(LawSite site)
    {
        if (awaitsSelfChangeTest)
        {
            awaitsSelfChangeTest = false;
            if (FindSelfChange(site) is { } change)
            {
                throw new PluginFaultException(
                    Location,
                    $"The law '{Name}' in {Definition.Plugin.Path} changes itself: {change}. "
                    + "Many points, trials and threads share it, so the answer would be wrong.",
                    SelfChange.Remedy);
            }
        }

        return Instantiate(site);
    }

    private Law Instantiate(LawSite site)
    {
        var (position, time) = site;
        try
        {
            var law = Definition.Constructor();
            foreach (var argument in arguments)
            {
                argument.Set(law, argument.At(site));
            }

            law.Prepare();
            var flaw = Declarations.FlawOf(StateLayout.Starting(law))
                ?? (wasTried ? null : Declarations.FalseLinearity(law));
            if (flaw is not null)
            {
                throw new PluginFaultException(
                    Location, $"The law '{Name}' contradicts itself: {flaw}.", $"Correct {Definition.Plugin.Path}.");
            }

            if (!wasTried)
            {
                wasTried = true;
            }

            return law;
        }
        catch (ParameterException refusal)
        {
            throw new InputException(
                Location,
                $"The law '{Name}' refuses its parameters{Tell(VariesInSpace, position, VariesInTime, time)}.",
                refusal.Message);
        }
        catch (Exception thrown) when (thrown is not (CommandException or OutOfMemoryException))
        {
            throw new PluginFaultException(
                Location,
                $"The law '{Name}' threw {Thrown.Tell(thrown)} while it was "
                + $"prepared{Tell(VariesInSpace, position, VariesInTime, time)}.",
                $"The fault is that of {Definition.Plugin.Path}. To refuse parameters, a law throws ParameterException.",
                thrown);
        }
    }
}
