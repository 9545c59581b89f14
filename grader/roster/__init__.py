"""Class lists: tables with a row for each student, and how people are named in them."""
