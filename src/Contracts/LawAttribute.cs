using System.ComponentModel.Composition;

namespace Hemivar.Contracts;

/// <summary>Exports a class as a law, so that the host finds it through MEF.</summary>
/// <param name="name">What a case file calls the law: lower-case words joined by hyphens.</param>
/// <param name="role">The term of the inequality that it supplies.</param>
/// <param name="formula">The law in one line, as <c>hemivar laws</c> shows it.</param>
[MetadataAttribute]
[AttributeUsage(AttributeTargets.Class, AllowMultiple = false, Inherited = false)]
public sealed class LawAttribute(string name, Role role, string formula) : ExportAttribute(typeof(Law))
{
    /// <summary>What a case file calls the law.</summary>
    public string Name { get; } = name;

    /// <summary>The term of the inequality that it supplies.</summary>
    public Role Role { get; } = role;

    /// <summary>The law in one line.</summary>
    public string Formula { get; } = formula;

    /// <summary>What the law models, in a sentence or two.</summary>
    public string Description { get; set; } = "";

    /// <summary>Whether the law depends on a rate, so that a case without steps is refused. One with states always is.</summary>
    public bool NeedsSteps { get; set; }
}
