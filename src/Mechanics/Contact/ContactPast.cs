using Hemivar.Contracts;
using Hemivar.Numerics;

namespace Hemivar.Mechanics.Contact;

/// <summary>What a contact point remembers from one step to the next. It is replaced, and never changed.</summary>
/// <param name="Penetration">r.</param>
/// <param name="SlipLength">s.</param>
/// <param name="SlipVector">u_τ against the other side, in global axes.</param>
/// <param name="States">Its group's states.</param>
internal readonly record struct ContactPast(double Penetration, double SlipLength, Vector3D SlipVector, double[] States)
{
    /// <summary>What a point remembers of a step that has been solved.</summary>
    public static ContactPast After(ContactSite site, ContactResponse response)
    {
        var step = site.StepTo(response.Displacement, response.Traction);
        return new(step.Penetration, step.SlipLength, step.TotalSlip, response.Memory?.States ?? []);
    }

    public static ContactPast Read(BinaryReader reader) => new(
        reader.ReadDouble(),
        reader.ReadDouble(),
        new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble()),
        reader.ReadArray<double>());

    /// <summary>A point of the next step, with this past.</summary>
    public ContactPoint Into(ContactPoint point, in ContactFrame frame) => point with
    {
        EarlierPenetration = Penetration,
        EarlierSlip = SlipLength,
        EarlierSlipVector = frame.TangentialPart(SlipVector),
    };

    public void Write(BinaryWriter writer)
    {
        foreach (var number in (ReadOnlySpan<double>)[Penetration, SlipLength, SlipVector.X, SlipVector.Y, SlipVector.Z])
        {
            writer.Write(number);
        }

        writer.WriteArray(States);
    }
}
