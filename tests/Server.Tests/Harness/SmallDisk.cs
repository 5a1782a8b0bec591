using System.Diagnostics;

namespace Hemivar.Server.Tests.Harness;

/// <summary>
/// A real file system of 8 MiB and 500 files, laid over a folder. It is mounted in a namespace of its own, so only the processes
/// that are started in it see it, and it vanishes with the test.
/// </summary>
internal sealed class SmallDisk : IDisposable
{
    private const string Script =
        """cd "$0" && mount -t tmpfs -o size=8m,nr_inodes=500 tmpfs "$0" && cp -a . "$0" && mkdir "$0/ballast" && echo && cat""";

    private readonly Process keeper;
    private readonly string ballast;

    public SmallDisk(string folder)
    {
        OutsideProgram.Require("nsenter");
        keeper = Process.Start(new ProcessStartInfo(OutsideProgram.Require("unshare"), ["-rm", "sh", "-c", Script, folder])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        });
        Assert.SkipWhen(keeper.StandardOutput.ReadLine() is null, "This system allows no mounts in a user namespace.");
        ballast = $"/proc/{keeper.Id}/root{folder}/ballast";
    }

    /// <summary>Changes a command so that it runs where this file system is seen.</summary>
    public void Enter(ProcessStartInfo start)
    {
        string[] words = ["-t", $"{keeper.Id}", "-U", "-m", "--preserve-credentials", "env", "-C", start.WorkingDirectory];
        foreach (var (index, word) in words.Append(start.FileName).Index())
        {
            start.ArgumentList.Insert(index, word);
        }

        start.FileName = "nsenter";
    }

    /// <summary>Takes every free block.</summary>
    public void Fill() => UntilRefused(() => File.AppendAllBytes(Path.Combine(ballast, "blocks"), new byte[4096]));

    /// <summary>Takes every free inode. As over a quota, no file can be made although there seems to be room.</summary>
    public void ExhaustFiles() => UntilRefused(() => File.WriteAllBytes(Path.Combine(ballast, Path.GetRandomFileName()), []));

    public void Free() => Array.ForEach(Directory.GetFiles(ballast), File.Delete);

    public void Dispose()
    {
        keeper.StandardInput.Close();
        keeper.WaitForExit();
        keeper.Dispose();
    }

    private static void UntilRefused(Action write) => Assert.Contains("No space left", Assert.Throws<IOException>(void () =>
    {
        while (true)
        {
            write();
        }
    }).Message);
}
