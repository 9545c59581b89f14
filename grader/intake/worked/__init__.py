"""One student's document -> responses, from a plain list of answers or from a worked solution."""
