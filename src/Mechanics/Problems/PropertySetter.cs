using System.Reflection;
using Hemivar.Contracts;

namespace Hemivar.Mechanics.Problems;

/// <summary>Sets a law's property by a plain call. Reflection is too slow for laws that are made anew at each point.</summary>
public static class PropertySetter
{
    public static Action<Law, object> Of(PropertyInfo property) =>
        (Action<Law, object>)typeof(PropertySetter).GetMethod(nameof(Typed), BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(property.DeclaringType!, property.PropertyType).Invoke(null, [property.SetMethod])!;

    private static Action<Law, object> Typed<TLaw, TValue>(MethodInfo method)
        where TLaw : Law
    {
        var set = method.CreateDelegate<Action<TLaw, TValue>>();
        return (law, value) => set((TLaw)law, (TValue)value);
    }
}
