using System.CommandLine;
using Hemivar.Client;

namespace Hemivar.Host.Lab;

/// <summary><c>hemivar submit law offer|list|show|approve|decline|withdraw</c>.</summary>
internal static class OfferCommand
{
    public static Command Create(OnHost onHost)
    {
        var file = new Argument<string>("FILE") { Description = "The plugin, as one .cs file." };
        var offer = new Argument<string>("OFFER") { Description = "The offer's number in the list." };
        var note = new Option<string>("--note") { HelpName = "TEXT", Description = "A remark that goes with it." };
        var lab = new Option<bool>("--lab") { Description = "Let it serve the whole lab, and not its author alone." };

        Command Decision(string verb, string description, params Option[] options)
        {
            var command = new Command(verb, description) { offer, note };
            Array.ForEach(options, command.Options.Add);
            return onHost(command, (run, access) =>
                new HostOffers(access, run).DecideAsync(verb, run.Get(offer), run.Get(note), run.Get(lab)));
        }

        return new Command("law", "Offer a law of your own to the host, and decide on offers.")
        {
            onHost(
                new("offer", "Offer a .cs plugin. Nothing is compiled or run until an administrator approves it.") { file, note },
                (run, access) => new HostOffers(access, run).OfferAsync(run.Get(file), run.Get(note))),
            onHost(
                new("list", "List your offers and those that serve the lab; to an administrator, all."),
                (run, access) => new HostOffers(access, run).ListAsync()),
            onHost(
                new("show", "Print an offer's source.") { offer },
                (run, access) => new HostOffers(access, run).ShowAsync(run.Get(offer))),
            Decision("approve", "For administrators: let jobs run it, with the host's account. Read it first.", lab),
            Decision("decline", "For administrators: turn an offer down."),
            Decision("withdraw", "Take an offer back, approved or not."),
        };
    }
}
