namespace Hemivar.Formulas;

/// <summary>The names that a contact state may not have, whether a case declares it or a law.</summary>
public static class ContactStateNames
{
    /// <summary>Whether formulas have a variable or a word of that name.</summary>
    public static bool IsVariable(string name) => FormulaScope.IsReserved(name) || name is "dt" or "dr" or "ds";

    /// <summary>Whether contact.vtu, where each state gets an array, has another of that name.</summary>
    public static bool IsResult(string name) =>
        name is "displacement" or "pressure" or "friction_traction" or "penetration" or "slip" or "slip_length"
            or "status" or "normal";
}
