namespace Hemivar.Formulas;

/// <summary>A set of the variables that formulas may use. Bit i stands for slot i of an evaluation's arguments.</summary>
[Flags]
public enum Variables
{
    None = 0,
    X = 1,
    Y = 2,
    Z = 4,
    Time = 8,
    MeshSize = 16,
    Penetration = 32,
    Slip = 64,
    Pressure = 128,
    PenetrationChange = 256,
    SlipChange = 512,
    States = 0xFFFF << 10,
    Space = X | Y | Z,
    SpaceAndTime = Space | Time,

    /// <summary>What only the steps give: dr, ds and the states.</summary>
    Past = PenetrationChange | SlipChange | States,
    All = 255,
}

/// <summary>The letters by which formulas know the <see cref="Variables"/>.</summary>
public static class VariableNames
{
    public const int Count = 8;

    /// <summary>The slots after those of the letters: dr, ds, and then the states of a contact group.</summary>
    public const int PenetrationChange = 8, SlipChange = 9, FirstState = 10;

    /// <summary>The most states that a contact group may have.</summary>
    public const int MostStates = 16;

    private const string Letters = "xyzthrsp";

    /// <summary>The slot of a variable, or -1 if the name is no variable's.</summary>
    public static int SlotOf(string name) => name.Length == 1 ? Letters.IndexOf(name[0]) : -1;

    /// <summary>The slots of variables written as in "r s p".</summary>
    public static int[] SlotsOf(string names) => [.. names.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(SlotOf)];

    /// <summary>The set of variables written as in "r s p". A word that is no variable is left out.</summary>
    public static Variables Parse(string names) =>
        SlotsOf(names).Where(slot => slot >= 0).Aggregate(Variables.None, (set, slot) => set | (Variables)(1 << slot));

    public static List<string> Of(Variables set) =>
        [.. Enumerable.Range(0, Count).Where(slot => ((int)set & (1 << slot)) != 0).Select(slot => Letters[slot].ToString())];
}
