"""A student, as a roster or a row of a class table describes them."""

from dataclasses import dataclass

LOGINS = ("username", "email")
"""The kinds of identifier that hold everywhere. Any other is an LMS's name, and means something only in that LMS."""


@dataclass(frozen=True, slots=True)
class Person:
    number: str = ""
    """The student ID, where one is given."""
    name: str = ""
    group: str = ""
    variant: str = ""
    identifiers: tuple[tuple[str, str], ...] = ()
    """Each with its kind: a login, or an LMS's own number for the student."""
    teams: tuple[str, ...] = ()
    """The groups with which the student hands in work."""

    @property
    def id(self) -> str:
        """The student ID, or failing that the steadiest thing known."""
        if self.number:
            return self.number
        accounts = (f"{kind}-{value}" for kind, value in dict(self.identifiers).items() if kind not in LOGINS)
        return self.identifier("username") or next(accounts, "") or self.identifier("email") or self.name

    def identifier(self, kind: str) -> str:
        """Empty if the student has none of this kind."""
        return dict(self.identifiers).get(kind, "")
