using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using Hemivar.Contracts;

namespace Hemivar.Analysis.Hypotheses;

/// <summary>
/// Finds out whether a law changes itself when it is used. One instance serves many points, trials and threads, so a history that
/// it keeps in a field gives answers that are wrong and look right. A field that is filled once, as a cache, does no harm.
/// </summary>
public static class SelfChange
{
    /// <summary>Stretches the arguments to ones that the law has not seen, so that a scratch field must change.</summary>
    private const double OtherLength = 1.7;

    public const string Remedy =
        "To remember something, declare it with [State] and give its new value in Advance, or for a material in Stress: "
        + "see 'hemivar plugin new NAME --role bond'. For a passing value, use a local variable.";

    private const BindingFlags OwnFields =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    /// <summary>How far the contents of a field are followed, in items of a collection and in objects within objects.</summary>
    private const int MostItems = 1000, MostDepth = 3;

    /// <summary>Whether a class has any field that could change, besides its parameters. If not, it needs no trying.</summary>
    public static bool IsPossible(Type law) => FieldsOf(law).Any(field =>
        !field.IsInitOnly
            || !(field.FieldType.IsValueType || field.FieldType == typeof(Formula) || field.FieldType == typeof(string)));

    /// <summary>How the law changes, in words; null if it is not seen to.</summary>
    /// <param name="create">Makes a new prepared instance, whose states have values.</param>
    /// <param name="probe">Where to try it.</param>
    public static string? Find(Func<Law> create, LawProbe probe)
    {
        var law = create();
        var later = probe with { Point = probe.Point with { Time = 3 * probe.Point.Time } };
        var (laterIfFresh, first) = (LawReadings.Of(create(), later), LawReadings.Of(law, probe));
        var isSame = LawReadings.Of(law, later).SequenceEqual(laterIfFresh) & LawReadings.Of(law, probe).SequenceEqual(first);

        // Caches are full by now. A number that still changes is a history, or a scratch value that threads would share.
        var fields = FieldsOf(law.GetType()).ToList();
        var before = fields.ConvertAll(field => Contents(field.GetValue(law), MostDepth));
        LawReadings.Of(law, later with { Length = OtherLength * probe.Length });
        var changed = fields.Where((field, index) => Contents(field.GetValue(law), MostDepth) != before[index]).ToList();
        var culprit = isSame ? changed.Find(HoldsNumbers) : changed.FirstOrDefault();
        var which = culprit is null ? null : $"its field '{culprit.Name.TrimStart('<').Split('>')[0]}' changes when it is used";
        return isSame ? which : $"it gives other values after it has been used{(which is null ? "" : $", and {which}")}";
    }

    private static bool HoldsNumbers(FieldInfo field) =>
        (field.FieldType.GetElementType() ?? field.FieldType) is var type
            && (type == typeof(double) || type == typeof(float) || (type.IsValueType && !type.IsPrimitive && !type.IsEnum));

    // Those of the class and its bases within the plugin, and the fields of the plugin's static classes.
    private static IEnumerable<FieldInfo> FieldsOf(Type law)
    {
        List<Type> owners = [.. law.Assembly.GetTypes().Where(type => type is { IsAbstract: true, IsSealed: true })];
        for (var type = law; type.Assembly != typeof(Law).Assembly; type = type.BaseType!)
        {
            owners.Add(type);
        }

        return owners.Where(type => !type.ContainsGenericParameters && !type.IsDefined(typeof(CompilerGeneratedAttribute)))
            .SelectMany(type => type.GetFields(OwnFields)).Where(field => !field.IsLiteral);
    }

    private static string? Contents(object? value, int depth) => value switch
    {
        null or string or Formula or Delegate or IFormattable or bool => value?.ToString(),
        _ when depth == 0 => "",
        IEnumerable items => string.Join(',', items.Cast<object>().Take(MostItems).Select(item => Contents(item, depth - 1))),
        _ => string.Join(
            ',',
            value.GetType().GetFields(OwnFields & ~BindingFlags.Static)
                .Select(field => Contents(field.GetValue(value), depth - 1))),
    };
}
