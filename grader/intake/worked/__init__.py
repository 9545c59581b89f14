"""One student's document -> responses, from a plain list of answers or from a worked solution.

`outline`, `statements` and `grids` find a document's structure and need no rubric. `claiming` turns that into claims
(a label, a value, the words around them), `scopes` and `placing` give each claim to a step, `settling` makes one
response of a step's claims, and `strays` sends to review the steps that an unplaced value may belong to.
"""

from grader.intake.worked.finding import FoundResponses, find_responses

__all__ = ["FoundResponses", "find_responses"]
