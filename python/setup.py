"""Builds the package with its worker: the tool, precompiled, with a .NET runtime of its own. This needs the .NET SDK."""

import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist
from setuptools.errors import ExecError, PlatformError

HERE = Path(__file__).resolve().parent

# A source distribution carries the C# in a folder of its own.
CARRIED = "dotnet"
ROOT = HERE / CARRIED if (HERE / CARRIED).is_dir() else HERE.parent
SOURCES = ["src", "analyzers", ".editorconfig", "Directory.Build.props", "Directory.Packages.props", "global.json", "LICENSE", "README.md"]

# These serve only debuggers and tracers. One of them needs a library that most systems lack.
UNUSED = ["*.pdb", "*.xml", "createdump*", "*mscordaccore*", "*mscordbi*", "libcoreclrtraceptprovider.so"]

# The runtime's name for each platform, and the wheel's.
PLATFORMS = {
    ("linux", "x86_64"): ("linux-x64", "linux_x86_64"),
    ("linux", "aarch64"): ("linux-arm64", "linux_aarch64"),
    ("darwin", "x86_64"): ("osx-x64", "macosx_15_0_x86_64"),
    ("darwin", "arm64"): ("osx-arm64", "macosx_15_0_arm64"),
    ("win32", "AMD64"): ("win-x64", "win_amd64"),
}


def library_version() -> str:
    properties = ROOT / "src" / "Directory.Build.props"
    if not properties.is_file():
        raise PlatformError(f"{properties} is missing. The package is built from a whole checkout, or from its source distribution.")
    return ElementTree.parse(properties).findtext(".//Version", "")


def this_platform() -> tuple[str, str]:
    names = PLATFORMS.get((sys.platform, platform.machine()))
    if names is None or (sys.platform == "linux" and platform.libc_ver()[0] != "glibc"):
        raise PlatformError("The worker is built for Linux with glibc and for macOS, on x64 or Arm64, and for Windows on x64.")
    return names


def platform_tag(worker: Path) -> str:
    """On Linux, the tag names the newest version of glibc that any of the worker's native files asks for."""
    tag = this_platform()[1]
    native = [*worker.glob("*.so*"), *worker.glob("Acuity.Cli")] if sys.platform == "linux" else []
    minors = [int(minor) for file in native for minor in re.findall(rb"GLIBC_2\.(\d+)", file.read_bytes())]
    return tag.replace("linux", f"manylinux_2_{max(minors)}") if minors else tag


def publish_worker(target: Path, scratch: Path) -> None:
    dotnet = shutil.which("dotnet")
    if dotnet is None:
        raise ExecError("Building acuity needs the .NET 10 SDK, but `dotnet` is not on the path. A wheel installs without it.")
    shutil.rmtree(target, ignore_errors=True)
    command = [dotnet, "publish", "src/Cli", "--runtime", this_platform()[0], "--self-contained", "--output", str(target)]
    settings = ["--artifacts-path", str(scratch), "-p:PublishReadyToRun=true", "-p:RunAnalyzers=false", "-nodeReuse:false"]
    if subprocess.run([*command, *settings], cwd=ROOT, check=False).returncode != 0:
        raise ExecError("The .NET SDK could not build the worker. Its messages are above.")
    for file in [file for pattern in UNUSED for file in target.glob(pattern)]:
        file.unlink()
    shutil.copy(ROOT / "LICENSE", target)
    (target / "VERSION").write_text(library_version(), encoding="ascii")


class BuildWithWorker(build_py):
    @property
    def worker(self) -> Path:
        return HERE / ("src" if self.editable_mode else self.build_lib) / "acuity" / "_bin"

    def run(self) -> None:
        super().run()
        publish_worker(self.worker, HERE / "build" / "dotnet")


class SourcesWithCSharp(sdist):
    def make_release_tree(self, base_dir: Any, files: Any) -> None:
        super().make_release_tree(base_dir, files)
        carried = Path(base_dir, CARRIED)
        carried.mkdir()
        for name in SOURCES:
            if (ROOT / name).is_dir():
                shutil.copytree(ROOT / name, carried / name, ignore=shutil.ignore_patterns("bin", "obj"))
            else:
                shutil.copy(ROOT / name, carried)


class ForOnePlatform(Distribution):
    """The wheel suits one platform, but any Python 3, since the worker is a program and no extension."""

    def has_ext_modules(self) -> bool:
        return True

    def get_command_class(self, command: str) -> Any:
        # Which package holds the command bdist_wheel depends on the version of setuptools, so it is asked for and not imported.
        usual: Any = super().get_command_class(command)
        if command != "bdist_wheel":
            return usual

        class PlatformWheel(usual):  # type: ignore[misc]
            command_name = command

            def get_tag(self) -> tuple[str, str, str]:
                return "py3", "none", platform_tag(self.get_finalized_command("build_py").worker)

        return PlatformWheel


setup(version=library_version(), distclass=ForOnePlatform, cmdclass={"build_py": BuildWithWorker, "sdist": SourcesWithCSharp})
