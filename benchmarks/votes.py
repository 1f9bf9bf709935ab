"""How often the surprise matters: shares of all iterations on 10-D CEC2014, F1-F30, seed 1."""

import numpy as np

import spade_core as sc
from spade_core.optimisers.spadepso.vote import OVERRULED, TIE_BROKEN


def main() -> None:
    problems = [sc.get_problem(f"cec2014/f{number}", 10) for number in range(1, 31)]
    print("| Particles | sbest is not gbest | Surprise breaks a tie | Surprise overrules |")
    print("|---|---|---|---|")
    for n in (8, 20, 40):
        runs = np.concatenate([sc.record(p, swarm_size=n, rng=1).summary for p in problems])
        events = runs["sbest_differs"], runs["verdict"] == TIE_BROKEN, runs["verdict"] == OVERRULED
        print(f"| {n} | " + " | ".join(f"{event.mean():.3%}" for event in events) + " |")


if __name__ == "__main__":
    main()
