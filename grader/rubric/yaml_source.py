"""YAML -> lists, mappings and strings, with the line of each.

Nothing is guessed: ``no``, ``010`` and ``1e3`` stay the text they are, until a field says what it holds.
"""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from grader.notation.numbers.lookalikes import COMMA_BETWEEN_DIGITS
from grader.rubric.faults import Faults, Where
from grader.wording import Message, say

MAX_NODES = 100_000
MAX_DEPTH = 30

_LATEX_ESCAPE = re.compile(r"(?<!\\)(?:\\\\)*\\(?:[abefrtv][a-z]|nu\b|neq?\b|[LNP][a-z])")
_TRAPS = (
    ("rubric.yaml_space", re.compile(r"^(\s*-(?=\w)|\s*(?:- )?\w+:(?=[^\s:]))"), r"\1 "),
    ("rubric.yaml_hash", re.compile(r" #(?=.*[\]}])"), " "),
    ("rubric.yaml_sign", re.compile(r"(?<=: )(?:[*@`]|[|>](?=.*\w))"), "x"),
    ("rubric.yaml_quote", re.compile(r"(?<=\w)'(?=[^\s,\]}])|(?<=: )(['\"])[^'\"]*\1(?= *\w)"), ""),
    ("rubric.yaml_colon", re.compile(r"(\w: [^,{}:]*):(?= |$)"), r"\1"),
    ("rubric.yaml_unclosed", re.compile(r"^([^#]*\{[^#]*?)\s*$"), r"\1}"),
)
"""What keeps YAML from reading a line: its message, and an edit that removes it."""
_LINES_TRIED = 3
_LONGEST_LINE = 5000
_HASH_AND_NUMBER = re.compile(r" #\d\S*")


def read_yaml(text: str, faults: Faults) -> Any:
    """The rubric's data. The line of each field is noted in `faults`."""
    # Word leaves no-break spaces in an indent.
    text = text.replace("\u00a0", " ")
    try:
        root = yaml.compose(text, Loader=_Loader)
        return _YamlReader(text, faults).read(root, ()) if root else {}
    except yaml.MarkedYAMLError as error:
        line = _line_of(error)
        faults.add((), _syntax_error(text, line, error), line=line + 1)
    except yaml.reader.ReaderError as error:
        faults.add((), say("rubric.not_text"), line=text.count("\n", 0, error.position) + 1)
    except _TooManyNodesError as error:
        faults.add((), say("rubric.too_large", nodes=MAX_NODES, depth=MAX_DEPTH), line=error.line)
    raise faults.error()


def _syntax_error(text: str, line: int, error: yaml.MarkedYAMLError) -> Message:
    """Names the trap whose removal lets the text be read past `line`, which is counted from 0."""
    if "'\\t'" in (error.problem or ""):
        return say("rubric.yaml_tab")
    lines, stop = text.split("\n"), error.problem_mark.line if error.problem_mark else line
    for key, pattern, replacement in _TRAPS:
        for number in range(max(line - 1, 0), min(max(line, stop) + 1, len(lines), line + _LINES_TRIED)):
            edited = [*lines[:number], pattern.sub(replacement, lines[number]), *lines[number + 1 :]]
            if edited != lines and _reads_past("\n".join(edited), max(line, stop)):
                return say(key, text=lines[number].strip()[:60])
    return say("rubric.yaml_syntax", text=lines[min(line, len(lines) - 1)].strip()[:60])


def _reads_past(text: str, line: int) -> bool:
    try:
        yaml.compose(text, Loader=_Loader)
    except yaml.MarkedYAMLError as error:
        return _line_of(error) > line
    except (yaml.YAMLError, _TooManyNodesError):
        pass
    return True


def _line_of(error: yaml.MarkedYAMLError) -> int:
    mark = error.problem_mark or error.context_mark
    if error.context_mark and ("flow" in (error.context or "") or "scanning" in (error.context or "")):
        mark = error.context_mark
    return mark.line if mark else 0


class _TooManyNodesError(Exception):
    def __init__(self, line: int) -> None:
        self.line = line + 1


class _Loader(yaml.BaseLoader):
    """Also takes unquoted what YAML would refuse: a bare %, and inside braces a ? or a pair of brackets in a value."""

    depth = 0
    ordinary: frozenset[int] = frozenset()
    """Positions in the value being scanned whose signs mean nothing to YAML."""

    def check_plain(self) -> bool:
        return self.peek() == "%" or bool(super().check_plain())

    def scan_plain(self) -> yaml.ScalarToken:
        if self.flow_level:
            rest = self.prefix(_LONGEST_LINE).partition("\n")[0]
            self.ordinary = frozenset(self.index + offset for offset in _ordinary_signs(rest))
        token: yaml.ScalarToken = super().scan_plain()
        self.ordinary = frozenset()
        return token

    def peek(self, index: int = 0) -> str:
        return "x" if self.index + index in self.ordinary else self.buffer[self.pointer + index]

    def compose_node(self, parent: yaml.Node | None, index: int) -> yaml.Node | None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise _TooManyNodesError(self.line)
        node = super().compose_node(parent, index)
        self.depth -= 1
        return node


def _ordinary_signs(text: str) -> Iterator[int]:
    """Where the unquoted value that starts `text` has a question mark, or brackets that it both opens and closes."""
    depth = opened = 0
    for position, sign in enumerate(text):
        if text.startswith((": ", ":[", ":{"), position) or (not depth and sign in ",]}"):
            return
        if sign == "?":
            yield position
        elif sign in "[{":
            opened, depth = opened if depth else position, depth + 1
        elif sign in "]}" and not (depth := depth - 1):
            yield from range(opened, position + 1)


class _YamlReader:
    def __init__(self, text: str, faults: Faults) -> None:
        self.text, self.faults, self.lines = text, faults, faults.lines
        self.count = 0

    def read(self, node: yaml.Node, where: Where) -> Any:
        # Aliases are counted each time they are used, which stops both a runaway and one that holds itself.
        self.count += 1
        if self.count > MAX_NODES or len(where) > MAX_DEPTH:
            raise _TooManyNodesError(node.start_mark.line)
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
        if not getattr(node, "style", None) and (lost := _HASH_AND_NUMBER.match(self.text, node.end_mark.index)):
            with self.faults.at(*where):
                self.faults.warn([say("doubts.hash_in_text", text=lost[0].strip())])
        return node.value

    def _source(self, node: yaml.Node) -> str:
        return self.text[node.start_mark.index : node.end_mark.index]

    def _joined(self, before: yaml.Node, after: yaml.Node) -> yaml.Node | None:
        """Inside brackets YAML cuts ``1,5 m`` at its comma; this puts it together again."""
        end = before.end_mark.index
        if not (isinstance(before, yaml.ScalarNode) and isinstance(after, yaml.ScalarNode)):
            return None
        if after.start_mark.index != end + 1 or not COMMA_BETWEEN_DIGITS.match(self.text, end - 1):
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
