using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Laws;

/// <summary>A contact law at one point, with the field that names it in messages.</summary>
internal sealed class NamedLaw(LawField field, ContactLaw law, Vector3D position = default)
{
    public LawField Field { get; } = field;

    public ContactLaw Law { get; } = law;

    public LawParts Parts { get; } = LawFaultException.Guard(field, position, () => LawParts.Of(law));
}
