"""Generates the gRPC stubs and, for a wheel, builds the server that goes into it."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class StubsAndServer(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        project = Path(self.root).resolve()
        repository = project.parent.parent
        protos = repository / "proto"
        if not protos.is_dir():
            raise RuntimeError(f"{protos} is missing: install from a whole checkout or a git URL.")
        # Removed when the build's process ends, if not before.
        self._work = tempfile.TemporaryDirectory()
        if version == "editable":
            generate_stubs(protos, project / "src")
            return
        work = Path(self._work.name)
        # `make dist` has both ready. Any other wheel is for the machine that builds it.
        server = os.environ.get("EIGENBRIDGE_WHEEL_SERVER") or build_server(repository, work)
        tag = os.environ.get("EIGENBRIDGE_WHEEL_TAG") or sysconfig.get_platform()
        build_data["force_include"].update(
            {
                str(server): "eigenbridge/server",
                str(generate_stubs(protos, work)): "eigenbridge/v1",
                str(repository / "LICENSE"): "eigenbridge/LICENSE",
            }
        )
        tag = tag.replace("-", "_").replace(".", "_")
        build_data.update(pure_python=tag == "any", tag=f"py3-none-{tag}")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._work.cleanup()


def generate_stubs(protos: Path, sources: Path) -> Path:
    files = sorted(str(path) for path in protos.glob("eigenbridge/v1/*.proto"))
    stubs = sources / "eigenbridge" / "v1"
    shutil.rmtree(stubs, ignore_errors=True)
    outputs = [f"--{kind}_out={sources}" for kind in ("python", "pyi", "grpc_python")]
    protoc = [sys.executable, "-m", "grpc_tools.protoc", f"--proto_path={protos}"]
    subprocess.run([*protoc, *outputs, *files], check=True)
    (stubs / "__init__.py").write_text('"""Generated stubs of the eigenbridge.v1 protocol."""\n')
    return stubs


def build_server(repository: Path, work: Path) -> Path:
    sys.path.insert(0, str(repository / "packaging"))
    import bundle

    bundle.version()
    bundle.maven("package", "-Dmaven.test.skip=true", "-pl", "server/service", "-am")
    bundle.stage_server(work / "server", bundle.built_platform())
    return work / "server"
