"""A document -> its headings, statements and tables of figures. It needs no rubric."""
