"""The schema as an editor meets it. `python -m tests.manual.editor_schema` rewrites the copy under docs/."""

import re
from pathlib import Path

import yaml

from grader.starter import schema_text

ROOT = Path(__file__).parents[2]
PUBLISHED = ROOT / "docs" / "rubric.schema.json"

# YAML 1.2's core schema. PyYAML's own rules are those of 1.1, where `off` is false and `1e3` is text.
_CORE = {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "float": r"[-+]?(?:\.[0-9]+|[0-9]+(?:\.[0-9]*)?)(?:[eE][-+]?[0-9]+)?",
    "merge": "<<",
}


class _EditorLoader(yaml.SafeLoader):
    yaml_implicit_resolvers = {  # noqa: RUF012
        None: [(f"tag:yaml.org,2002:{tag}", re.compile(f"(?:{pattern})$")) for tag, pattern in _CORE.items()]
    }

    def construct_mapping(self, node, deep=False):
        """Keys stay text, as in JSON."""
        self.flatten_mapping(node)
        return {key.value: self.construct_object(value, deep=True) for key, value in node.value}


def as_an_editor_reads(text):
    return yaml.load(text, Loader=_EditorLoader)


if __name__ == "__main__":
    PUBLISHED.write_bytes(schema_text().encode("utf-8"))
