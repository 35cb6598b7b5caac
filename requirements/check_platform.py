"""Stop before the installation where the pinned packages have no wheels. Any Python 3 runs this."""

import platform
import sys


def problem(python: "tuple[int, ...]", system: str, machine: str, macos: str) -> str:
    if not (3, 11) <= python <= (3, 14):
        return "`make` needs Python 3.11 to 3.14; try make PYTHON=python3.11."
    if system not in ("Linux", "Darwin"):
        return "`make` needs Linux or macOS; on Windows, use WSL."
    if system == "Darwin" and (machine != "arm64" or int(macos.split(".")[0]) < 14):
        return "On a Mac, `make` needs Apple silicon and macOS 14 or later."
    return ""


if __name__ == "__main__":
    version = sys.version_info[:2]
    cause = problem(version, platform.system(), platform.machine(), platform.mac_ver()[0])
    if cause:
        sys.exit(cause + " See docs/pipeline.md#platforms.")
    if version == (3, 14):
        print("On Python 3.14, one package is built from source, which needs a compiler.")
