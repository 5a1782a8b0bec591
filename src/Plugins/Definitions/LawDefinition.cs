using System.Reflection;
using Hemivar.Contracts;

namespace Hemivar.Plugins.Definitions;

/// <summary>A law as its plugin declares it, before a case gives it parameters.</summary>
public sealed record LawDefinition(Plugin Plugin, Type Type, string Name, Role Role, string Formula, string Description)
{
    public required IReadOnlyList<ParameterDefinition> Parameters { get; init; }

    public required ConstructorInvoker Constructor { get; init; }

    /// <summary>The name that tells it from a law of the same name in another plugin.</summary>
    public string QualifiedName => $"{Plugin.Name}/{Name}";

    public string RoleName => Role.ToString().ToLowerInvariant();

    /// <summary>What it acts on: the normal or the tangential part of the contact, or the body.</summary>
    public string ActsOn => Role == Role.Material ? "body" : Type.IsAssignableTo(typeof(TangentialLaw)) ? "tangential" : "normal";
}

/// <summary>Where in a case a law is named.</summary>
public enum LawUse
{
    Material,
    Contact,
}
