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

from grader.marking.formulas.sampling import Domains
from grader.notation.errors import NotationError
from grader.notation.limits import MAX_ALGEBRA_PARSING_SECONDS, MAX_ALGEBRA_SECONDS, MAX_OPERANDS
from grader.notation.printing.latex import to_latex
from grader.notation.tree import (
    Binary,
    Call,
    Constant,
    Measured,
    Name,
    Node,
    Number,
    children,
    is_operation,
    map_children,
    walk,
)
from grader.wording import say

# Letters that latex2sympy takes for nothing but a symbol. Numbers are sent as subscripted letters.
_LETTERS = "abcfghklmnpqrsuvwxyz"
_START_SECONDS = 120
"""Like every limit on the worker, this is of its own processor time, which other programs do not use up."""


class _Worker:
    """A script run by path, not by `multiprocessing`, which on Windows would run the caller's script again."""

    def __init__(self) -> None:
        self.owner = os.getpid()
        self.process = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("algebra_worker.py"))],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONHASHSEED": "0"},
            encoding="utf-8",
        )
        self.replies: queue.SimpleQueue[str] = queue.SimpleQueue()
        threading.Thread(target=self._listen, args=(self.process.stdout,), daemon=True).start()
        atexit.register(self.stop)
        self.started = False

    def _listen(self, lines: IO[str]) -> None:
        with lines:
            for line in lines:
                self.replies.put(line)
        self.replies.put("")

    def _seconds_used(self) -> float:
        import psutil

        try:
            # In a virtual environment on Windows, the process that we started only launches the real one.
            started = psutil.Process(self.process.pid)
            family = [started, *(started.children() if os.name == "nt" else ())]
            return sum(sum(member.cpu_times()[:2]) for member in family)
        except psutil.Error:
            return 0

    def _reply(self, seconds: float) -> str:
        """The worker's next line. Empty, and the worker is stopped, if that takes more processor time than this."""
        allowed, reply = self._seconds_used() + seconds, None
        while reply is None and self._seconds_used() < allowed:
            with contextlib.suppress(queue.Empty):
                reply = self.replies.get(timeout=0.02)
        if not reply:
            self.stop()
        return reply or ""

    def ask(self, request: str) -> str:
        """Empty where the worker ran out of time. The time that it takes to start is not counted."""
        if not self.started and not self._reply(_START_SECONDS):
            raise ChildProcessError
        self.started = True
        with contextlib.suppress(OSError):
            print(request, file=self.process.stdin, flush=True)
        # Parsing takes far longer than everyday algebra does, so under one limit it would leave no margin.
        return self._reply(MAX_ALGEBRA_PARSING_SECONDS) and self._reply(MAX_ALGEBRA_SECONDS)

    def stop(self) -> None:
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
        if worker is None or worker.process.poll() is not None:
            worker = _workers[os.getpid()] = _Worker()
        if not (reply := worker.ask(request)):
            # Its successor starts while marking goes on.
            _workers[os.getpid()] = _Worker()
        return reply


def worked_out(tree: Node, domains: Domains) -> Node:
    """The tree with every operation replaced by its result. They share one time limit."""
    operations = _outermost(tree)
    if not operations:
        return tree
    problems = [_problem(operation, domains) for operation in operations]
    reply = _ask(json.dumps([request for request, _ in problems]))
    if not reply:
        raise NotationError(say("formulas.too_slow", limit=MAX_ALGEBRA_SECONDS))
    if reply.count("[") > 2 * MAX_OPERANDS or None in (results := json.loads(reply)):
        raise NotationError(say("formulas.not_worked_out"))
    solved = iter([_tree(result, names) for result, (_, names) in zip(results, problems, strict=True)])

    def replaced(node: Node) -> Node:
        return next(solved) if is_operation(node) else map_children(node, replaced)

    return replaced(tree)


def _outermost(tree: Node) -> list[Node]:
    return [tree] if is_operation(tree) else [found for child in children(tree) for found in _outermost(child)]


def _problem(tree: Node, domains: Domains) -> tuple[dict[str, Any], dict[str, str]]:
    """What the worker is sent, and the name that each of its letters stands for."""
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
    request = {"latex": latex, "numbers": {letter: digits for digits, letter in numbers.items()}, "symbols": signs}
    return request, {letter: name for name, letter in names.items()}


def _tree(result: list[Any], names: dict[str, str]) -> Node:
    kind, head, *rest = result
    arguments = tuple(_tree(each, names) for each in rest)
    if kind == "binary":
        return Binary(head, arguments[0], arguments[1])
    if kind == "call":
        return Call(head, arguments)
    return Number(head) if kind == "number" else Constant(head) if kind == "constant" else Name(names[head])
