"""Folders, zips, sheets, documents and rosters -> submissions."""

from grader.intake.collecting import collect
from grader.intake.model import Attempt, Intake

__all__ = ["Attempt", "Intake", "collect"]
