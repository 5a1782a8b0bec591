[assembly: AssemblyFixture(typeof(SharedLab))]

namespace Hemivar.Server.Tests.Harness;

/// <summary>One host for the tests that neither stop it nor fill it. Each of them acts as members of its own.</summary>
public sealed class SharedLab : Lab
{
    public SharedLab()
        : base("--jobs", "4", "--threads", "2", "--memory", "500M") => WithUnrulyLaw().Start();
}
