"""The `eigenbridge` command, run on the server that this package carries."""

import os
import signal
import subprocess
import sys

from ._errors import ServerError
from ._launcher import JAR, find_java, find_server, java_environment, unfit_java

_NO_SERVER = 3


def main() -> None:
    try:
        java, folder = find_java(), find_server()
        if fault := unfit_java(java):
            raise fault
    except ServerError as error:
        print(f"eigenbridge: {error}", file=sys.stderr)
        sys.exit(_NO_SERVER)
    command = [java, f"@{folder / 'jvm.options'}", "-jar", str(folder / JAR), *sys.argv[1:]]
    if sys.platform != "win32":
        # Java takes over this process, and so gets its signals.
        os.execve(java, command, java_environment())
    # The console sends Ctrl-C to Java too, which prints the best point.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
