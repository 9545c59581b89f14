"""YAML -> lists, mappings and strings, with the line of each.

Nothing is guessed: ``no``, ``010`` and ``1e3`` stay the text they are, until a field says what it holds.
"""

import re
from typing import Any

import yaml

from grader.rubric.faults import Faults, Where
from grader.wording import Message, say

MAX_NODES = 100_000
MAX_DEPTH = 30

_LATEX_ESCAPE = re.compile(r"(?<!\\)(?:\\\\)*\\(?:[abefrtv][a-z]|nu\b|neq?\b|[LNP][a-z])")
_BARE_PERCENT = re.compile(r"(\bunit: +)%(?= *(?:[,}]|#|$))", re.MULTILINE)
_NO_SPACE = re.compile(r"\s*(?:-\w|(?:- )?\w+:[^\s:])")
_DIGIT_COMMA_DIGIT = re.compile(r"\d,\d")


def read_yaml(text: str, faults: Faults) -> Any:
    lines: dict[Where, int] = {}
    faults.lines = lines
    # Word leaves no-break spaces in an indent, and everyone writes a bare %, which YAML keeps for itself.
    text = _BARE_PERCENT.sub(r"\1'%'", text.replace("\u00a0", " "))
    try:
        root = yaml.compose(text, Loader=_Loader)
        return _Reader(text, faults, lines).read(root, ()) if root else {}
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        if error.context_mark and ("flow" in (error.context or "") or "scanning" in (error.context or "")):
            mark = error.context_mark
        line = mark.line if mark else 0
        faults.add((), _syntax_error(text.split("\n"), line, error.problem or ""), line=line + 1)
    except yaml.reader.ReaderError as error:
        faults.add((), say("rubric.not_text"), line=text.count("\n", 0, error.position) + 1)
    except _TooLargeError as error:
        faults.add((), say("rubric.too_large", nodes=MAX_NODES, depth=MAX_DEPTH), line=error.line)
    raise faults.error()


def _syntax_error(lines: list[str], line: int, problem: str) -> Message:
    if "'\\t'" in problem:
        return say("rubric.yaml_tab")
    nearby = lines[max(line - 1, 0) : line + 1]
    if glued := next((text for text in nearby if _NO_SPACE.match(text)), None):
        return say("rubric.yaml_space", text=glued.strip()[:60])
    return say("rubric.yaml_syntax", text=nearby[-1].strip()[:60] if nearby else "")


class _TooLargeError(Exception):
    def __init__(self, line: int) -> None:
        self.line = line + 1


class _Loader(yaml.BaseLoader):
    depth = 0

    def compose_node(self, parent: yaml.Node | None, index: int) -> yaml.Node | None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise _TooLargeError(self.line)
        node = super().compose_node(parent, index)
        self.depth -= 1
        return node


class _Reader:
    def __init__(self, text: str, faults: Faults, lines: dict[Where, int]) -> None:
        self.text, self.faults, self.lines = text, faults, lines
        self.count = 0

    def read(self, node: yaml.Node, where: Where) -> Any:
        # Aliases are counted each time they are used, which stops both a runaway and one that holds itself.
        self.count += 1
        if self.count > MAX_NODES or len(where) > MAX_DEPTH:
            raise _TooLargeError(node.start_mark.line)
        self.lines.setdefault(where, node.start_mark.line + 1)
        if node.tag not in ("tag:yaml.org,2002:str", "tag:yaml.org,2002:seq", "tag:yaml.org,2002:map"):
            self.faults.add(where, say("rubric.yaml_tag", tag=node.tag))
        if isinstance(node, yaml.SequenceNode):
            elements = self._elements(node)
            return [self.read(element, (*where, index)) for index, element in enumerate(elements)]
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, where)
        if getattr(node, "style", None) == '"' and _LATEX_ESCAPE.search(self._source(node)):
            self.faults.add(where, say("rubric.double_quotes"))
            return self._source(node)[1:-1]
        if getattr(node, "style", None) == "|":
            self.lines[(*where, "|")] = node.start_mark.line + 2
        return node.value

    def _source(self, node: yaml.Node) -> str:
        return self.text[node.start_mark.index : node.end_mark.index]

    def _joined(self, before: yaml.Node, after: yaml.Node) -> yaml.Node | None:
        """Inside brackets YAML cuts ``1,5 m`` at its comma; this puts it together again."""
        end = before.end_mark.index
        if not (isinstance(before, yaml.ScalarNode) and isinstance(after, yaml.ScalarNode)):
            return None
        if after.start_mark.index != end + 1 or not _DIGIT_COMMA_DIGIT.match(self.text, end - 1):
            return None
        return yaml.ScalarNode(before.tag, f"{before.value},{after.value}", before.start_mark, after.end_mark)

    def _elements(self, node: yaml.SequenceNode) -> list[yaml.Node]:
        elements: list[yaml.Node] = []
        for element in node.value:
            if elements and (joined := self._joined(elements[-1], element)):
                elements[-1] = joined
            else:
                elements.append(element)
        return elements

    def _mapping(self, node: yaml.MappingNode, where: Where) -> dict[str, Any]:
        pairs: list[tuple[yaml.Node, yaml.Node]] = []
        for key, value in node.value:
            if pairs and value.value == "" and (joined := self._joined(pairs[-1][1], key)):
                pairs[-1] = (pairs[-1][0], joined)
            else:
                pairs.append((key, value))
        mapping: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for key, value in pairs:
            line = key.start_mark.line + 1
            if not isinstance(key, yaml.ScalarNode):
                self.faults.add(where, say("rubric.needs_quotes"), line=line)
            elif key.value == "<<" and isinstance(value, yaml.MappingNode):
                merged = self.read(value, (*where, "<<")) | merged
            elif key.value in mapping:
                first = self.lines[(*where, key.value)]
                if key.value in ("name", "id"):
                    self.faults.add((*where, key.value), say("rubric.dash_missing", first=first), line=line)
                    break
                self.faults.add((*where, key.value), say("rubric.repeated_key", key=key.value, first=first), line=line)
            else:
                self.lines[(*where, key.value)] = line
                mapping[key.value] = self.read(value, (*where, key.value))
        return merged | mapping
