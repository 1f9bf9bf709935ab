"""Formulas as people type them. Each becomes a tree of allowed operations, never code.

parsing.py takes a text through these steps:

1. spelling.py and tokens.py cut it into tokens, and headers.py takes off what surrounds them.
2. keywords.py, subscripts.py and naming.py decide what each name is.
3. grammar.py, with sums.py, cases.py and clauses.py, builds the tree as it was written.
4. indexing.py settles what its sums leave unsaid, and expansion.py spells them out.
"""
