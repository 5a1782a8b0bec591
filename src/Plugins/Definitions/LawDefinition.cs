using System.Reflection;
using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Plugins.Definitions;

/// <summary>A law as its plugin declares it, before a case gives it parameters.</summary>
public sealed record LawDefinition(Plugin Plugin, Type Type, string Name, Role Role, string Formula, string Description)
{
    public required IReadOnlyList<ParameterDefinition> Parameters { get; init; }

    public Func<Law> Constructor => field ??= () => (Law)Activator.CreateInstance(Type, nonPublic: true)!;

    public IReadOnlyList<StateDeclaration> States { get; } = StateDeclaration.Of(Type);

    /// <summary>Whether it depends on a rate or on the past, and so has no meaning without steps.</summary>
    public bool NeedsSteps =>
        States.Count > 0 || Type.IsAssignableTo(typeof(MaterialWithMemory))
            || Type.GetCustomAttribute<LawAttribute>() is { NeedsSteps: true };

    /// <summary>The name that tells it from a law of the same name in another plugin.</summary>
    public string QualifiedName => $"{Plugin.Name}/{Name}";

    public string RoleName => Role.ToString().ToLowerInvariant();

    /// <summary>What it acts on: the normal or the tangential part of the contact, both, or the body.</summary>
    public string ActsOn => Role == Role.Material ? "body"
        : Type.IsAssignableTo(typeof(TangentialLaw)) ? "tangential"
        : Type.IsAssignableTo(typeof(CoupledLaw)) ? "normal and tangential"
        : "normal";
}

/// <summary>Where in a case a law is named.</summary>
public enum LawUse
{
    Material,
    Contact,
}
