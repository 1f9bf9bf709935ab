"""A homework: is a Borda count a better way to elect the leader than the surprise?

spadepso app --plugin examples/voting_rule.py
spadepso bench cec2014 --algorithms spadepso,examples/voting_rule.py:borda --store borda.sqlite
spadepso compare borda.sqlite
"""


def borda(links, pbest_values):
    """Each voter gives a particle that it sees one point for every worse one that it sees."""
    beats = pbest_values[:, None] < pbest_values
    points = links * (links.astype(int) @ beats.T)
    return points.sum(axis=0).argmax()
