using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Hemivar.Server.Tests;

public sealed class SetupTests(SharedLab shared) : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--urls=127.0.0.1:0", "cannot listen on")]
    [InlineData("--urls=http://127.0.0.1:0/hemivar", "cannot listen on")]
    [InlineData("--urls=https://127.0.0.1:0", "needs a certificate")]
    [InlineData("--certificate=lab.pem", "no address uses it")]
    [InlineData("--memory=8", "500M or 8G")]
    [InlineData("--time=30", "90s, 30m")]
    [InlineData("--partition=main", "without --slurm")]
    public void A_wrong_setting_is_refused_with_a_remedy(string option, string phrase) => Executable.Run("serve", "--data", folder.PathOf("data"), option).Exits(2, phrase);

    [Fact]
    public void A_second_host_takes_neither_the_folder_nor_the_address_of_the_first()
    {
        Executable.Run("serve", "--data", shared.Data, "--urls", "http://127.0.0.1:0").Exits(2, "another host is serving this folder");
        Executable.Run("serve", "--data", folder.Root, "--urls", shared.Url).Exits(2, "Choose another address");
    }

    [Fact]
    public void A_mistyped_data_folder_is_not_taken_for_one_without_tokens() =>
        Executable.Run("serve", "token", "list", "--data", folder.PathOf("typo")).Exits(2, "holds no database");

    [Fact]
    public void A_token_for_a_mistyped_data_folder_comes_with_a_warning()
    {
        folder.Write("lab-data/hemivar.db", "");

        Executable.Run("serve", "token", "add", "ann", "--data", folder.PathOf("lab-dta"))
            .Exits(0, "a new one was created", "Did you mean 'lab-data'?");
    }

    [Theory]
    [InlineData("linux-x64")]
    [InlineData("linux-arm64")]
    public void The_bundled_SQLite_runs_with_the_glibc_of_RHEL_8(string platform)
    {
        var library = Path.Combine(AppContext.BaseDirectory, "runtimes", platform, "native", "libe_sqlite3.so");

        var versions = Regex.Matches(File.ReadAllText(library, Encoding.Latin1), @"GLIBC_2\.(\d+)");

        Assert.InRange(versions.Max(version => int.Parse(version.Groups[1].Value, provider: null)), 2, 28);
    }

    [Fact]
    public void The_certificate_of_the_manual_is_marked_for_servers_as_Apple_requires()
    {
        OutsideProgram.Require("openssl");
        var command = Regex.Match(File.ReadAllText(Repository.PathOf("docs", "lab-setup.md")), "openssl req[^`]+").Value;

        CommandResult.Of(new("sh", ["-c", command]) { WorkingDirectory = folder.Root }).Succeeds();

        using var certificate = X509Certificate2.CreateFromPemFile(folder.PathOf("lab.pem"), folder.PathOf("lab.key"));
        var usage = certificate.Extensions.OfType<X509EnhancedKeyUsageExtension>().Single();
        Assert.Equal("1.3.6.1.5.5.7.3.1", usage.EnhancedKeyUsages[0].Value);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("/hemivar/")]
    public async Task The_addresses_that_the_host_gives_hold_behind_a_proxy_with_a_prefix(string? announced)
    {
        const string Proxy = "https://lab.example.org/hemivar/";
        var http = shared.AddMember().Http;
        _ = announced is not null && http.DefaultRequestHeaders.TryAddWithoutValidation("X-Forwarded-Prefix", announced);

        var created = await http.PostAsync("offers?name=A.cs", new StringContent("// A"));
        var server = (string)JsonNode.Parse(await http.GetStringAsync("openapi.json"))["servers"][0]["url"];

        Assert.StartsWith($"{Proxy}api/offers/", $"{new Uri(new Uri($"{Proxy}api/offers"), created.Headers.Location)}");
        Assert.Equal($"{Proxy}api/jobs", $"{new Uri(new Uri($"{Proxy}api/openapi.json"), $"{server}/api/jobs")}");
    }

    [Fact]
    public void Submit_uses_TLS_and_trusts_only_the_certificate_that_it_is_given()
    {
        WriteCertificate("lab");
        WriteCertificate("other");
        using var lab = new Lab("--certificate", folder.PathOf("lab.pem"), "--key", folder.PathOf("lab.key")) { Url = "https://127.0.0.1:0" }.Start();
        var member = lab.AddMember();
        folder.Write("square.msh", Sample.Mesh);
        folder.Write("case.yaml", Sample.Case);

        member.Run(folder, "submit", "case.yaml").Exits(2, "No secure connection", "--trust");
        member.Run(folder, "submit", "case.yaml", "--trust", "other.pem").Exits(2, "No secure connection");
        Assert.True((bool)member.Run(folder, "submit", "case.yaml", "--trust", "lab.pem", "--json", "--no-report").Succeeds().Json["converged"]);
    }

    [Fact]
    public void Submit_says_so_when_the_host_is_down()
    {
        // Bound but not listening, so that no other program can have the port.
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        shared.AddMember().Run(folder, "submit", "fetch", "0123456789ab", "--server", $"http://{closed.LocalEndPoint}").Exits(2, "does not answer");
    }

    [Fact]
    public async Task A_local_solve_loads_none_of_the_assemblies_of_the_server()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It reads a process's assemblies from /proc.");
        using var lab = new Lab().WithUnrulyLaw().Start();
        await lab.AddMember().SubmitAsync(Sample.Form(Sample.That(Misdeed.NeverEnds)));
        await Eventually.Holds(() => lab.Waiting.Count == 1);

        var mapped = File.ReadAllText($"/proc/{lab.Waiting[0]}/maps");

        Assert.Contains("Hemivar.Mechanics.dll", mapped);
        Assert.All(["Hemivar.Server.dll", "AspNetCore", "Sqlite", "System.Net.Http"], name => Assert.DoesNotContain(name, mapped));
    }

    private void WriteCertificate(string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        folder.Write($"{name}.pem", certificate.ExportCertificatePem());
        folder.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem());
    }
}
