using System.ComponentModel.Composition.Hosting;
using System.ComponentModel.Composition.Primitives;
using System.ComponentModel.Composition.ReflectionModel;
using System.Reflection;
using Hemivar.Contracts;
using Hemivar.Plugins.Definitions;

namespace Hemivar.Plugins.Loading;

/// <summary>Reads the laws that an assembly exports through MEF, and reports what MEF would pass over in silence.</summary>
public static class LawReader
{
    private const BindingFlags AnyMember =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    public static void Read(Assembly assembly, Plugin plugin)
    {
        plugin.Version = assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion
            ?? assembly.GetName().Version!.ToString(3);
        List<Type> unexported = [.. assembly.GetTypes()];
        using var catalog = new AssemblyCatalog(assembly);
        foreach (var part in catalog.Parts)
        {
            foreach (var export in part.ExportDefinitions)
            {
                if (export.ContractName == typeof(Law).FullName && export.Metadata.ContainsKey(nameof(LawAttribute.Role)))
                {
                    var type = ReflectionModelServices.GetPartType(part).Value;
                    unexported.Remove(type);
                    Add(plugin, type, part, export.Metadata);
                }
            }
        }

        foreach (var type in unexported)
        {
            if (type.GetCustomAttribute<LawAttribute>() is { } declared)
            {
                plugin.AddFault(
                    $"The class {type.Name} of the law '{declared.Name}' is abstract or hidden from MEF.",
                    "Make it a plain class.");
            }
            else if (type.IsAssignableTo(typeof(Law)) && type is { IsAbstract: false, IsNested: false }
                && !Array.Exists(assembly.GetTypes(), other => other.BaseType == type))
            {
                plugin.AddFault(
                    $"The class {type.Name} is a law, but has no name for a case to call it by.",
                    "Put [Law(\"its-name\", Role.…, \"its formula\")] above it.");
            }
        }

        if (plugin.Laws.Count + plugin.Faults.Count == 0)
        {
            plugin.AddFault("The plugin has no laws.", "Remove it, or start from what 'hemivar plugin new' writes.");
        }
    }

    /// <summary>Whether a name is lower-case words and numbers joined by hyphens.</summary>
    public static bool IsLawName(string name) =>
        name.Length > 0 && char.IsAsciiLetter(name[0])
            && name.Split('-')
                .All(word => word.Length > 0 && word.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter)));

    private static void Add(Plugin plugin, Type type, ComposablePartDefinition part, IDictionary<string, object?> metadata)
    {
        var name = Messages.Spelling.Normalize((string?)metadata[nameof(LawAttribute.Name)] ?? "");
        var role = (Role)metadata[nameof(LawAttribute.Role)]!;
        var constructor = type.GetConstructor(AnyMember & ~BindingFlags.Static, []);
        var parameters = ParametersOf(type);
        if ((FlawOf(plugin, type, name, role) ?? FlawOf(part, constructor, parameters) ?? StateFlaws.Of(type))
            is var (cause, remedy))
        {
            // Of two laws with one name in one plugin, neither may stand for the other.
            plugin.Laws.RemoveAll(law => law.Name == name);
            plugin.LostLaws.Add(name);
            plugin.AddFault($"The law '{name}' {cause}", remedy);
            return;
        }

        plugin.Laws.Add(
            new(
                plugin,
                type,
                name,
                role,
                (string?)metadata[nameof(LawAttribute.Formula)] ?? "",
                (string?)metadata[nameof(LawAttribute.Description)] ?? "")
            {
                Parameters = parameters,
            });
    }

    // Those of base classes come first, and private ones of base classes count too.
    private static List<ParameterDefinition> ParametersOf(Type? type)
    {
        if (type is null || type.Assembly == typeof(Law).Assembly || type == typeof(object))
        {
            return [];
        }

        var parameters = ParametersOf(type.BaseType);
        foreach (var property in type.GetProperties(AnyMember | BindingFlags.DeclaredOnly))
        {
            if (property.GetCustomAttribute<ParameterAttribute>(inherit: false) is { } declared
                && property.SetMethod?.GetBaseDefinition().DeclaringType is var owner
                && (owner is null || owner == type))
            {
                parameters.Add(new(property, declared));
            }
        }

        return parameters;
    }

    private static (string Cause, string Remedy)? FlawOf(Plugin plugin, Type type, string name, Role role)
    {
        Role[] roles = type.IsAssignableTo(typeof(Material)) ? [Role.Material]
            : type.IsAssignableTo(typeof(PenaltyOperator)) ? [Role.Penalty]
            : [Role.Convex, Role.Potential];
        return !type.IsAssignableTo(typeof(Law)) || type.ContainsGenericParameters
                ? ($"is the class {type.Name}, which is no law.",
                    "Derive it from PenaltyOperator, NormalLaw, FrictionLaw, VectorFrictionLaw, CoupledLaw or Material, "
                    + "without type parameters.")
            : !IsLawName(name)
                ? ("has a name that a case file cannot use.",
                    "Use lower-case words and numbers joined by hyphens, as in 'soft-layer'.")
            : plugin.Laws.Exists(law => law.Name == name)
                || plugin.Faults.Exists(fault => fault.Cause.StartsWith($"The law '{name}' ", StringComparison.Ordinal))
                ? ("is declared twice.", "Give each class a name of its own.")
            : Array.IndexOf(roles, role) < 0
                ? ($"has Role.{role}, which does not suit a {type.BaseType!.Name}.",
                    $"Give it {string.Join(" or ", roles.Select(suited => $"Role.{suited}"))}.")
            : null;
    }

    private static (string Cause, string Remedy)? FlawOf(
        ComposablePartDefinition part, ConstructorInfo? constructor, List<ParameterDefinition> parameters)
    {
        if (constructor is null || part.ImportDefinitions.Any())
        {
            return ("has constructor arguments or MEF imports, which nothing supplies.",
            "Declare what it needs as properties marked [Parameter].");
        }

        foreach (var parameter in parameters)
        {
            var isRepeated = parameters.FindAll(other => other.Key == parameter.Key).Count > 1;
            if ((isRepeated ? ("is declared twice.", "Rename one of the properties.") : parameter.Flaw) is var (cause, remedy))
            {
                return ($"has a parameter '{parameter.Key}' that {cause}", remedy);
            }
        }

        try
        {
            constructor.Invoke([]);
            return null;
        }
        catch (TargetInvocationException thrown)
        {
            return ($"threw {Thrown.Tell(thrown)} in its constructor.",
            "The parameters are not yet set there: move the work to Prepare().");
        }
    }
}
