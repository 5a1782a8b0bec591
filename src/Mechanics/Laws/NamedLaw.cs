using Hemivar.Contracts;
using Hemivar.Mechanics.Problems;

namespace Hemivar.Mechanics.Laws;

/// <summary>A contact law at one point, with the field that names it in messages.</summary>
internal sealed record NamedLaw(LawField Field, ContactLaw Law);
