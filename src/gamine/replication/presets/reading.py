"""Read a preset's file as YAML 1.2, in which `yes` is a word and `010` is ten.

Snakemake reads YAML 1.1, and keeps only the last of two equal keys. So we read its files again.
"""

from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, YAMLError
from ruamel.yaml.constructor import SafeConstructor
from ruamel.yaml.nodes import MappingNode, ScalarNode

from gamine.errors import InputError

TEXT, MERGE = "tag:yaml.org,2002:str", "tag:yaml.org,2002:merge"


class _KeysAsText(SafeConstructor):
    """Takes every key as it is written, since a label such as `false` or `01` is no value."""

    def flatten_mapping(self, node: MappingNode) -> None:
        # This runs before `<<` is expanded. After that, the library no longer looks for repeats.
        lines: dict[str, int] = {}
        for key in (key for key, _ in node.value if isinstance(key, ScalarNode)):
            line = key.start_mark.line + 1
            if key.value in lines and not node.merge:
                raise InputError(
                    f"the key {key.value!r} is given twice, in lines {lines[key.value]} and {line}"
                )
            lines[key.value] = line
            key.tag = key.tag if key.tag == MERGE else TEXT
        super().flatten_mapping(node)


def read_yaml(source: Path | str, origin: object) -> Any:
    """Parse a file or a text. An error names its `origin`."""
    reader = YAML(typ="safe", pure=True)
    reader.Constructor = _KeysAsText
    try:
        return reader.load(source)
    except (YAMLError, ValueError) as error:
        raise InputError(f"{origin}: {error}") from None
