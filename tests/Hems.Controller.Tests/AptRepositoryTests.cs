using Hems.Testing.Peers;

namespace Hems.Controller.Tests;

/// <summary>scripts/package-apt with empty packages, read by an apt that has only this folder as its world.</summary>
public sealed class AptRepositoryTests : IDisposable
{
    private const string Setting = """
        set -e
        cd "$1"
        export GNUPGHOME=$PWD/keys APT_CONFIG=$PWD/apt.conf HEMS_APT_KEY=test@hems.invalid LC_ALL=C
        publish() { "$0" repository "$@"; }
        package() {
          mkdir -p -m 755 root root/DEBIAN
          printf 'Package: hems\nVersion: %s\nArchitecture: %s\nMaintainer: -\nDescription: %s\n' "$1" "$2" "${3:--}" \
            >root/DEBIAN/control
          dpkg-deb --build root "$1-$2.deb" >/dev/null
        }

        """;

    private readonly TempFolder folder = new();

    public void Dispose()
    {
        Run("gpgconf --kill all");
        folder.Dispose();
    }

    [FactWith(Needs.AptRepository)]
    public void Apt_finds_every_version_of_its_architecture_and_a_published_one_never_changes()
    {
        Publish();

        var (_, output, errors) = Run("""
            cp 0.1.0-9-arm64.deb first.deb
            package 0.1.0-9 arm64 rebuilt
            package 0.1.0-10 arm64
            package 0.1.0-11 amd64
            publish 0.1.0-*.deb
            apt-get update -qq
            apt-cache madison hems | awk '{ print $3 }'
            apt-get download -qq hems=0.1.0-9
            cmp hems_0.1.0-9_arm64.deb first.deb && echo same
            """);

        Assert.Equal("0.1.0-10 0.1.0-9 same", output);
        Assert.Contains("hems_0.1.0-9_arm64.deb is published already", errors, StringComparison.Ordinal);
    }

    [TheoryWith(Needs.AptRepository)]
    [InlineData("sed -i s/Label:.Hems/Label:.Other/ repository/dists/stable/InRelease; apt-get update", "BADSIG")]
    [InlineData("HEMS_APT_KEY= publish", "HEMS_APT_KEY is not set")]
    [InlineData("HEMS_APT_KEY=other@hems.invalid publish", "no secret key other@hems.invalid")]
    [InlineData("publish apt.conf", "is no Debian package")]
    public void A_changed_index_a_missing_key_and_a_wrong_file_are_refused(string script, string message)
    {
        Publish();

        var (status, _, errors) = Run(script);

        Assert.NotEqual(0, status);
        Assert.Contains(message, errors, StringComparison.Ordinal);
    }

    private void Publish()
    {
        var (status, _, errors) = Run("""
            mkdir -p -m 700 keys apt/etc/apt apt/var/lib/apt/lists/partial apt/var/cache/apt
            gpg --quiet --batch --passphrase '' --quick-generate-key $HEMS_APT_KEY ed25519 sign never
            echo "Dir \"$PWD/apt\"; APT::Sandbox::User \"$(id -un)\";" >apt.conf
            echo 'APT::Architecture "arm64"; APT::Architectures { "arm64"; };' >>apt.conf
            echo "deb [signed-by=$PWD/repository/hems.gpg] file:$PWD/repository stable main" >apt/etc/apt/sources.list
            package 0.1.0-9 arm64
            publish 0.1.0-9-arm64.deb
            """);
        Assert.True(status == 0, errors);
    }

    private (int Status, string Output, string Errors) Run(string script)
    {
        using var shell = new ChildProcess(
            "bash",
            "-c",
            Setting + script,
            Repository.File("scripts/package-apt"),
            folder.Path("")
        );
        return (shell.Wait(), string.Join(' ', shell.Output), shell.Errors);
    }
}
