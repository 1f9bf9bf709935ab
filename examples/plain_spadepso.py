"""All of SpadePSO in plain NumPy, written to be read. Particles count from 0 here."""

from math import comb

import numpy as np

Array = np.ndarray  # a row for each particle

n, explorers, T = 10, 4, 100  # particles; how many of the first ones explore; iterations
k0, vk, n_exp = 2, 2, 2  # neighbours at first; neighbours gained; experts
guide = "surprise"  # or "plurality", or "gbest", which is HCLPSO
low, high = -5.12, 5.12
vmax = 0.2 * (high - low)


def move(t: int, x: Array, v: Array, exemplar: Array, sbest: Array, r1: Array, r2: Array) -> tuple:
    explores = (np.arange(n) < explorers)[:, None]
    w = 0.99 - 0.79 * t / T
    c1 = np.where(explores, 3 - 1.5 * t / T, 2.5 - 2 * t / T)
    c2 = np.where(explores, 0, 0.5 + 2 * t / T)  # an explorer ignores the leader
    v = w * v + c1 * r1 * (exemplar - x) + c2 * r2 * (sbest - x)
    v = v.clip(-vmax, vmax)
    x = x + v
    return x.clip(low, high), np.where((x < low) | (x > high), -v / 2, v)  # it bounces off a wall


def evaluate(x: Array, value: Array, pbest: Array, best: Array, failures: Array) -> tuple:
    better = value < best
    pbest = np.where(better[:, None], x, pbest)
    best = np.where(better, value, best)
    return pbest, best, np.where(better, 0, failures + 1)


def mix(i: int, pbest: Array, best: Array, coins: Array, pair: Array, spare: float) -> Array:
    """A new exemplar: i's own best spot, with some coordinates from the better of two others."""
    borrowed = coins < 0.25 * np.expm1(10 * i / (n - 1)) / np.expm1(10)
    if not borrowed.any():
        borrowed[int(spare * len(coins))] = True
    a, b = (pair * (explorers if i < explorers else n)).astype(int)
    return pbest[np.where(borrowed, np.where(best[b] < best[a], b, a), i), range(len(coins))]


def neighbours(t: int, x: Array) -> Array:
    k = min(n, k0 + vk * t // T)
    distance = np.linalg.norm(x[:, None] - x, axis=2) - np.eye(n)  # so that each comes first
    nearness = distance.argsort(kind="stable").argsort()
    return nearness < k


def experts(best: Array, draws: Array) -> Array:
    sees, top = np.zeros((n, n), bool), best.argsort(kind="stable")[:n_exp]
    ways = [comb(n - rank, n_exp - 1) for rank in range(1, n_exp + 1)]
    chance = np.array(ways) / comb(n, n_exp)
    sees[:, top] = draws < chance
    return sees


def vote(sees: Array, best: Array) -> tuple:
    rank = best.argsort(kind="stable").argsort()
    chose = np.where(sees, rank, n).argmin(axis=1)[:, None] == np.arange(n)  # the best that it sees
    own = np.where(sees, sees.mean(axis=0), 1).prod(axis=1)[:, None]  # the share expected to agree
    votes = chose.sum(axis=0)
    expected = np.where(chose, own, (1 - own) / (n - 1)).sum(axis=0)
    expected = np.maximum(expected, 1e-300)  # so that 0 votes of 0 expected is no surprise
    theta = votes / expected
    if guide == "surprise":
        leader = theta.argmax()
    elif guide == "plurality":
        leader = votes.argmax()
    else:
        leader = best.argmin()
    return leader, votes, expected


def f(x: Array) -> Array:
    return (x**2 + 10 - 10 * np.cos(2 * np.pi * x)).sum(axis=1)  # Rastrigin's function


def minimise(seed: int, d: int = 2) -> tuple:
    draw = np.random.default_rng(seed).random
    x, v = low + draw((n, d)) * (high - low), (2 * draw((n, d)) - 1) * vmax
    pbest, best, exemplar, failures = x, f(x), x.copy(), np.full(n, 6)
    sees = neighbours(0, x)
    for t in range(1, T):
        for i in np.flatnonzero(failures > 5):
            exemplar[i], failures[i] = mix(i, pbest, best, draw(d), draw((2, d)), draw()), 0
        leader, _, _ = vote(sees, best)
        x, v = move(t, x, v, exemplar, pbest[leader], draw((n, d)), draw((n, d)))
        pbest, best, failures = evaluate(x, f(x), pbest, best, failures)
        sees = neighbours(t, x) | experts(best, draw((n, n_exp)))
    return pbest[best.argmin()], best.min()


if __name__ == "__main__":
    print(*minimise(seed=1))
