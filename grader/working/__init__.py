"""A document -> its headings, statements and tables of figures. It needs no rubric."""

from grader.working.flows import Flow, flows
from grader.working.markers import Marker, cell_markers
from grader.working.outline import Heading, Passage, outline
from grader.working.statements import ChainTerm, WrittenChain, flow_statements, statements

__all__ = [
    "ChainTerm",
    "Flow",
    "Heading",
    "Marker",
    "Passage",
    "WrittenChain",
    "cell_markers",
    "flow_statements",
    "flows",
    "outline",
    "statements",
]
