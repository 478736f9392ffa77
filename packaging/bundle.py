"""Lays out the server that every package carries, from the jars that Maven has built."""

import os
import re
import shlex
import shutil
import subprocess
import tomllib
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

ROOT = Path(__file__).resolve().parent.parent
SERVER_JAR = ROOT / "server/service/target/server/eigenbridge-server.jar"
PURE_JAVA = "java"
# Each tag names the oldest system that the platform's native libraries load on.
WHEEL_TAGS = {
    "linux-x86_64": "manylinux_2_35_x86_64",
    "linux-arm64": "manylinux_2_35_aarch64",
    "macosx-x86_64": "macosx_15_0_x86_64",
    "macosx-arm64": "macosx_15_0_arm64",
    "windows-x86_64": "win_amd64",
    PURE_JAVA: "any",
}

_MANIFEST = "META-INF/MANIFEST.MF"
_BINDINGS = re.compile(r"lib/(?:openblas|javacpp)-.*")
_NATIVE_JAR = re.compile(rf"{_BINDINGS.pattern}-({'|'.join(WHEEL_TAGS)})\.jar")
# Over half of the Windows jars is linker files, and an OpenMP runtime that nothing loads.
_UNUSED = re.compile(r".*\.(obj|lib|exp)|.*/libomp140.*")


class PackagingError(Exception):
    """A cause that the person who builds can put right."""


def version(root: Path = ROOT) -> str:
    """The root pom's version. Maven's modules and the Python package must repeat it."""
    names = {"": "http://maven.apache.org/POM/4.0.0"}
    pom = ElementTree.parse(root / "pom.xml")
    wanted = pom.findtext("version", "", names)
    pyproject = root / "clients/python/pyproject.toml"
    stated = {pyproject: tomllib.loads(pyproject.read_text("utf-8"))["project"]["version"]}
    for module in pom.iterfind("modules/module", names):
        path = root / str(module.text) / "pom.xml"
        stated[path] = ElementTree.parse(path).findtext("parent/version", "", names)
    for path, found in stated.items():
        if found != wanted:
            name = path.relative_to(root).as_posix()
            raise PackagingError(f"{name} has version {found}, but pom.xml has {wanted}.")
    return wanted


def maven(*arguments: str) -> None:
    program, *options = shlex.split(os.environ.get("MVN") or "mvn", posix=os.name != "nt")
    found = shutil.which(program)
    if found is None:
        raise PackagingError("Building the server needs Maven and JDK 17 or newer: install both.")
    subprocess.run([found, *options, "-B", "-q", *arguments], cwd=ROOT, check=True)


def built_platform() -> str:
    """The platform of the checkout's own build, which Maven chose for this machine."""
    return next(match[1] for match in map(_NATIVE_JAR.fullmatch, class_path(SERVER_JAR)) if match)


def class_path(jar: Path) -> list[str]:
    return _attributes(jar)["Class-Path"].split()


def stage_server(folder: Path, platform: str) -> None:
    """Writes a server with one platform's kernels into a new folder. The checkout is unchanged."""
    shutil.copytree(ROOT / "server/service/src/main/config", folder)
    shutil.copytree(ROOT / "packaging/licenses", folder / "licenses")
    shutil.copyfile(ROOT / "LICENSE", folder / "licenses/apache-2.0.txt")
    (folder / "lib").mkdir()
    # Maven never empties lib/, so the manifest is what tells today's jars from earlier ones.
    built = class_path(SERVER_JAR)
    left_out = _BINDINGS if platform == PURE_JAVA else _NATIVE_JAR
    libraries = [name for name in built if not left_out.fullmatch(name)]
    for name in built if platform == built_platform() else libraries:
        shutil.copyfile(SERVER_JAR.parent / name, folder / name)
    if platform not in (built_platform(), PURE_JAVA):
        maven(
            "--projects=server/solvers",
            "dependency:copy-dependencies",
            f"-Dnative.platform={platform}",
            f"-DincludeClassifiers={platform}",
            f"-DoutputDirectory={folder.resolve() / 'lib'}",
        )
    for jar in sorted(folder.glob(f"lib/*-{platform}.jar")):
        libraries.append(f"lib/{jar.name}")
        _drop_unused(jar)
    manifest = _manifest(_attributes(SERVER_JAR) | {"Class-Path": " ".join(libraries)})
    _rewrite(
        SERVER_JAR,
        folder / SERVER_JAR.name,
        lambda name, content: manifest if name == _MANIFEST else content,
    )


def _attributes(jar: Path) -> dict[str, str]:
    with ZipFile(jar) as archive:
        lines = re.sub(rb"\r?\n ", b"", archive.read(_MANIFEST)).decode().splitlines()
    return dict(line.split(": ", 1) for line in lines if line)


def _manifest(attributes: dict[str, str]) -> bytes:
    # A line has at most 72 bytes, and goes on after a space at the start of the next.
    lines = (f"{name}: {value}".encode() for name, value in attributes.items())
    return b"".join(b"\r\n ".join(re.findall(rb".{1,69}", line)) + b"\r\n" for line in lines)


def _drop_unused(jar: Path) -> None:
    with ZipFile(jar) as archive:
        if not any(map(_UNUSED.fullmatch, archive.namelist())):
            return
    smaller = jar.with_suffix(".new")
    _rewrite(jar, smaller, lambda name, content: None if _UNUSED.fullmatch(name) else content)
    smaller.replace(jar)


def _rewrite(source: Path, target: Path, edit: Callable[[str, bytes], bytes | None]) -> None:
    with ZipFile(source) as old, ZipFile(target, "w") as new:
        for entry in old.infolist():
            content = edit(entry.filename, old.read(entry))
            if content is not None:
                new.writestr(entry, content)
