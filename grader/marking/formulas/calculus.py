"""Has integrals, derivatives, limits and series worked out in another process, which can be killed."""

import atexit
import contextlib
import json
import os
import queue
import subprocess
import sys
import threading
from functools import lru_cache
from pathlib import Path
from typing import IO, Any

from grader.marking.formulas.sampling import Domain
from grader.notation.calculus import OPERATIONS
from grader.notation.errors import NotationError
from grader.notation.latex import to_latex
from grader.notation.limits import MAX_ALGEBRA_SECONDS, MAX_OPERANDS
from grader.notation.tree import Binary, Call, Constant, Measured, Name, Node, Number, map_children, walk
from grader.wording import say

# Letters that latex2sympy takes for nothing but a symbol. Numbers are sent as subscripted letters.
_LETTERS = "abcfghklmnpqrsuvwxyz"
_START_SECONDS = 120
_BUSY_MACHINE = 8
"""The worker stops itself by its own processor time. The clock on the wall only catches one that cannot."""


class _Worker:
    """A script run by path, not by `multiprocessing`, which on Windows would run the caller's script again."""

    def __init__(self) -> None:
        self.owner = os.getpid()
        self.process = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("algebra_worker.py")), str(MAX_ALGEBRA_SECONDS)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONHASHSEED": "0"},
            encoding="utf-8",
        )
        self.replies: queue.SimpleQueue[str] = queue.SimpleQueue()
        threading.Thread(target=self._listen, args=(self.process.stdout,), daemon=True).start()
        atexit.register(self.stop)
        self.ready = bool(self._reply(_START_SECONDS))

    def _listen(self, lines: IO[str]) -> None:
        with lines:
            for line in lines:
                self.replies.put(line)
        self.replies.put("")

    def _reply(self, seconds: float) -> str:
        try:
            reply = self.replies.get(timeout=seconds)
        except queue.Empty:
            reply = ""
        if not reply:
            self.stop()
        return reply

    def ask(self, request: str) -> str:
        """Empty where the worker ran out of time."""
        with contextlib.suppress(OSError):
            print(request, file=self.process.stdin, flush=True)
        return self._reply(MAX_ALGEBRA_SECONDS * _BUSY_MACHINE)

    def stop(self) -> None:
        self.ready = False
        if self.owner == os.getpid():
            self.process.kill()
            self.process.wait()
            with contextlib.suppress(OSError):
                self.process.stdin.close()  # type: ignore[union-attr]


_workers: dict[int, _Worker] = {}
_lock = threading.Lock()


@lru_cache(maxsize=1024)
def _ask(request: str) -> str:
    with _lock:
        worker = _workers.get(os.getpid())
        if worker is None or not worker.ready or worker.process.poll() is not None:
            worker = _workers[os.getpid()] = _Worker()
        if not worker.ready:
            raise ChildProcessError
        return worker.ask(request)


def is_operation(node: Node) -> bool:
    return isinstance(node, Call) and node.function in OPERATIONS


def worked_out(tree: Node, domains: dict[str, Domain]) -> Node:
    """The tree with every operation replaced by its result."""
    if not isinstance(tree, Call) or not is_operation(tree):
        return map_children(tree, lambda child: worked_out(child, domains))
    names: dict[str, str] = {}
    numbers: dict[str, str] = {}

    def replaced(node: Node) -> Node:
        if isinstance(node, Number):
            return Name(numbers.setdefault(node.digits, f"t_{{{len(numbers)}}}"))
        if isinstance(node, Name):
            if node.id not in names and len(names) == len(_LETTERS):
                raise NotationError(say("formulas.not_worked_out"))
            return Name(names.get(node.id) or names.setdefault(node.id, _LETTERS[len(names)]))
        if isinstance(node, Measured):
            degrees = node.unit.factors == (("°", 1),)
            scale = Binary("/", Constant("pi"), Number("180")) if degrees else Number(f"{node.unit.scale:.15g}")
            return replaced(Binary("*", node.operand, scale))
        if isinstance(node, Call) and node.function == "derivative":
            operand, variable = map(replaced, node.arguments[:2])
            for _ in range(int(node.arguments[2].digits)):  # type: ignore[union-attr]
                operand = Call("derivative", (operand, variable, Number("1")))
            return operand
        if isinstance(node, Call) and node.function == "log" and len(node.arguments) == 1:
            return replaced(Binary("/", Call("ln", node.arguments), Call("ln", (Number("10"),))))
        if isinstance(node, Constant) and node.id in ("e", "i"):
            return replaced(Number(node.id))
        return map_children(node, replaced)

    latex = to_latex(replaced(tree), name=str)
    bound = {node.arguments[1].id for node in walk(tree) if is_operation(node)}  # type: ignore[union-attr]
    signs = {letter: "real" if name in bound else domains.get(name, "positive") for name, letter in names.items()}
    reply = _ask(json.dumps({"latex": latex, "numbers": {v: k for k, v in numbers.items()}, "symbols": signs}))
    if not reply:
        raise NotationError(say("formulas.too_slow", limit=MAX_ALGEBRA_SECONDS))
    if (result := json.loads(reply)) is None or reply.count("[") > 2 * MAX_OPERANDS:
        raise NotationError(say("formulas.not_worked_out"))
    return _tree(result, {letter: name for name, letter in names.items()})


def _tree(result: list[Any], names: dict[str, str]) -> Node:
    kind, head, *rest = result
    arguments = tuple(_tree(each, names) for each in rest)
    if kind == "binary":
        return Binary(head, arguments[0], arguments[1])
    if kind == "call":
        return Call(head, arguments)
    return Number(head) if kind == "number" else Constant(head) if kind == "constant" else Name(names[head])
