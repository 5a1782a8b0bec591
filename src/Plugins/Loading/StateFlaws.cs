using Hemivar.Contracts;
using Hemivar.Formulas;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Plugins.Loading;

/// <summary>Finds what is wrong with the states that a class of law declares.</summary>
internal static class StateFlaws
{
    /// <summary>The first flaw, as the end of a sentence about the law and its remedy; null if there is none.</summary>
    public static (string Cause, string Remedy)? Of(Type law)
    {
        var states = StateDeclaration.Of(law);
        var isContact = law.IsAssignableTo(typeof(ContactLaw));
        if (states.Length > 0 && !isContact && !law.IsAssignableTo(typeof(MaterialWithMemory)))
        {
            return ("has states, but a Material remembers nothing.", "Derive it from MaterialWithMemory.");
        }

        var advances = law.GetMethod(nameof(ContactLaw.Advance), [typeof(ContactStep), typeof(History)])?.DeclaringType;
        if (states.Length > 0 && advances == typeof(ContactLaw))
        {
            return ("has states, but nothing changes them.", "Override Advance(ContactStep step, History history).");
        }

        foreach (var state in states)
        {
            var isRepeated = Array.FindAll(states, other => other.Name == state.Name).Length > 1;
            if ((isRepeated ? ("is declared twice.", "Rename one of the properties.") : Of(state, isContact))
                is var (cause, remedy))
            {
                return ($"has a state '{state.Name}' that {cause}", remedy);
            }
        }

        return null;
    }

    private static (string Cause, string Remedy)? Of(StateDeclaration state, bool isContact)
    {
        var (property, declared) = state;
        if (property.PropertyType != typeof(ScalarState) && (isContact || !state.IsTensor))
        {
            return ($"has the type {property.PropertyType.Name}.", $"Use ScalarState{(isContact ? "" : " or TensorState")}.");
        }

        if (property.SetMethod is null)
        {
            return ("cannot be set.", "Declare it with { get; init; }.");
        }

        if (isContact && (ContactStateNames.IsVariable(state.Name) || ContactStateNames.IsResult(state.Name)))
        {
            return ("is named like a variable of formulas or an array of the results.", "Rename the property.");
        }

        if (declared.Per.Length > 0 && (isContact || state.Sibling(declared.Per)?.PropertyType.IsArray != true))
        {
            return (
                $"is declared per '{declared.Per}'.", "Only a material may do so, and must name a list or a table of its own.");
        }

        var isNamed = declared.Initial is string name && state.Sibling(name)?.PropertyType == typeof(double);
        var initial = declared.Initial switch { null => 0, int whole => whole, double number => number, _ => double.NaN };
        return isNamed || (initial >= declared.AtLeast && initial <= declared.AtMost)
            ? null
            : ("has no initial value within its range.", "Set Initial to a number, or to nameof a property of the type double.");
    }
}
