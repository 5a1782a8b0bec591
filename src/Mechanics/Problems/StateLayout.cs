using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Hemivar.Contracts;

namespace Hemivar.Mechanics.Problems;

/// <summary>A property that a law marks with <see cref="StateAttribute"/>.</summary>
public sealed record StateDeclaration(PropertyInfo Property, StateAttribute Declared)
{
    private const BindingFlags AnyProperty = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance;

    private static readonly ConcurrentDictionary<Type, StateDeclaration[]> Known = new();

    /// <summary>Lower-case words joined by hyphens, as in "plastic-strain".</summary>
    public string Name { get; } = JsonNamingPolicy.KebabCaseLower.ConvertName(Property.Name);

    public bool IsTensor => Property.PropertyType == typeof(TensorState);

    public Action<Law, object> Set => field ??= PropertySetter.Of(Property);

    /// <summary>The states that a class of law declares, with those of its base classes first.</summary>
    public static StateDeclaration[] Of(Type law) => Known.GetOrAdd(law, Find);

    /// <summary>Another property of the same law, which the declaration names; null if there is none.</summary>
    public PropertyInfo? Sibling(string name) => Property.DeclaringType!.GetProperty(name, AnyProperty);

    private static StateDeclaration[] Find(Type law)
    {
        List<StateDeclaration> found =
            law.BaseType is { } parent && parent.Assembly != typeof(Law).Assembly ? [.. Find(parent)] : [];
        foreach (var property in law.GetProperties(AnyProperty | BindingFlags.DeclaredOnly))
        {
            if (property.GetCustomAttribute<StateAttribute>(inherit: false) is { } declared)
            {
                found.Add(new(property, declared));
            }
        }

        return [.. found];
    }
}

/// <summary>One scalar or tensor among the numbers that a law keeps at a point.</summary>
/// <param name="Name">The declared name, followed by "-1", "-2" and so on if there is one for each row of a parameter.</param>
/// <param name="Declaration">Its declaration.</param>
/// <param name="Offset">Where its numbers begin.</param>
/// <param name="Initial">The value of each of them before the first step.</param>
public sealed record StateSlot(string Name, StateDeclaration Declaration, int Offset, double Initial)
{
    public int Size => Declaration.IsTensor ? TensorState.Size : 1;

    public Interval Range => new(Declaration.Declared.AtLeast, Declaration.Declared.AtMost);
}

/// <summary>How the states of one law lie in a plain array of numbers.</summary>
public sealed class StateLayout
{
    /// <summary>The share of its value by which rounding may take a state beyond its range.</summary>
    public const double RangeSlack = 1e-12;

    private static readonly StateLayout None = new([]);

    private StateLayout(StateSlot[] slots) => Slots = slots;

    public IReadOnlyList<StateSlot> Slots { get; }

    /// <summary>How many numbers a point keeps.</summary>
    public int Size => Slots.Count == 0 ? 0 : Slots[^1].Offset + Slots[^1].Size;

    /// <summary>
    /// The layout of a law whose parameters are set. It also gives the law its keys, so it comes before any use of them.
    /// </summary>
    public static StateLayout Bind(Law law)
    {
        var declarations = StateDeclaration.Of(law.GetType());
        if (declarations.Length == 0)
        {
            return None;
        }

        var slots = new List<StateSlot>();
        var offset = 0;
        foreach (var state in declarations)
        {
            state.Set(law, state.IsTensor ? new TensorState(offset) : new ScalarState(offset));
            var given = state.Declared.Initial is string source ? state.Sibling(source)!.GetValue(law) : state.Declared.Initial;
            var initial = Convert.ToDouble(given, System.Globalization.CultureInfo.InvariantCulture);
            var isRepeated = state.Declared.Per.Length > 0;
            var rows = isRepeated ? (state.Sibling(state.Declared.Per)!.GetValue(law) as Array)?.Length ?? 0 : 1;
            for (var row = 1; row <= rows; row++)
            {
                slots.Add(new(isRepeated ? $"{state.Name}-{row}" : state.Name, state, offset, initial));
                offset += slots[^1].Size;
            }
        }

        return new([.. slots]);
    }

    /// <summary>A copy of a contact law that sees these values of its states; the law itself if it has none.</summary>
    public static Law WithValues(Law law, ReadOnlySpan<double> values)
    {
        if (values.IsEmpty)
        {
            return law;
        }

        var (copy, declarations) = ((Law)CopyOf(law), StateDeclaration.Of(law.GetType()));
        for (var state = 0; state < values.Length; state++)
        {
            declarations[state].Set(copy, new ScalarState(state) { Value = values[state] });
        }

        return copy;
    }

    /// <summary>A law as the first step finds it: a contact law sees its initial states.</summary>
    public static Law Starting(Law law) =>
        law is ContactLaw && StateDeclaration.Of(law.GetType()).Length > 0 ? WithValues(law, InitialValues(law)) : law;

    /// <summary>The states of a contact law before the first step.</summary>
    public static double[] InitialValues(Law law) => [.. Bind((Law)CopyOf(law)).Slots.Select(slot => slot.Initial)];

    /// <summary>Writes the values before the first step.</summary>
    public void Start(Span<double> values)
    {
        foreach (var slot in Slots)
        {
            values.Slice(slot.Offset, slot.Size).Fill(slot.Initial);
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "MemberwiseClone")]
    private static extern object CopyOf(object law);
}
