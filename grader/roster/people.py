"""A student, as a roster or a row of a class table describes them."""

from dataclasses import dataclass

# These mean something only inside one LMS, so an ID made from one says which.
_INTERNAL = ("moodle", "canvas", "brightspace")
LMS_ID_PREFIXES = tuple(f"{kind}-" for kind in _INTERNAL)


@dataclass(frozen=True, slots=True)
class Person:
    number: str = ""
    """The student ID, where one is given."""
    name: str = ""
    group: str = ""
    variant: str = ""
    identifiers: tuple[tuple[str, str], ...] = ()
    """``username``, ``moodle`` (participant number), ``canvas``, ``brightspace``, ``email``."""
    teams: tuple[str, ...] = ()
    """The groups with which the student hands in work."""

    @property
    def id(self) -> str:
        """The student ID, or failing that the steadiest thing known."""
        if self.number:
            return self.number
        known = dict(self.identifiers)
        internal = next((f"{kind}-{known[kind]}" for kind in _INTERNAL if kind in known), "")
        return known.get("username") or internal or known.get("email") or self.name
