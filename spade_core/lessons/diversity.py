"""The stored study of diversity, as curves and beside the paper's Table 2."""

from typing import Any

import numpy as np

from spade_core.experiments import diversity as study
from spade_core.figures import charts

GROUPS = (
    ("all", "ink", "dot"),
    ("explorers", "explorer", "solid"),
    ("exploiters", "exploiter", "dash"),
)


def chart(function: int, logarithmic: bool) -> charts.Chart:
    found = study.stored()[function]
    return charts.chart(
        f"F{function} in {study.DIMENSION}-D",
        [
            charts.line(found["iterations"], curve, name, colour, dash=dash)
            for curve, (name, colour, dash) in zip(found["median"], GROUPS, strict=True)
        ],
        charts.axis("iteration"),
        charts.axis("diversity", **(charts.LOG if logarithmic else {"rangemode": "tozero"})),
        height=260,
    )


def comparison(function: int) -> dict[str, Any]:
    """Ours are medians over the runs. The paper's one run agrees if its mean is in our range."""
    printed, runs = study.printed()[function], study.stored()[function]["runs"]
    means = [run["mean"] for run in runs]
    row: dict[str, Any] = {"function": f"F{function}"}
    for name in study.MEASURES:
        row[f"paper {name}"] = printed[name]
        row[f"our {name}"] = round(float(np.median([run[name] for run in runs])), 2)
    return row | {
        "our lowest mean": min(means),
        "our highest mean": max(means),
        "agrees": min(means) <= printed["mean"] <= max(means),
        "runs with explorers always wider": sum(run["min"] > 0 for run in runs),
    }


def table(rows: list[dict[str, Any]]) -> str:
    """In Markdown."""
    names = {"mean": "Mean", "max": "Largest", "min": "Smallest", "std": "Deviation"}

    def cells(row: dict[str, Any]) -> list[str]:
        beside = [f"{row[f'paper {name}']:.1f} · **{row[f'our {name}']:.1f}**" for name in names]
        means = f"{row['our lowest mean']:.1f} to {row['our highest mean']:.1f}"
        return [row["function"], *beside, means, "yes" if row["agrees"] else "**no**"]

    header = ["Paper · **ours**", *names.values(), "Range of our means", "Agrees"]
    lines = [header, ["---"] * len(header), *map(cells, rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def verdict(rows: list[dict[str, Any]]) -> str:
    agreeing = sum(row["agrees"] for row in rows)
    wider = sum(row["runs with explorers always wider"] for row in rows)
    return (
        f"The paper's mean is within the range of ours on {agreeing} of {len(rows)} functions. "
        f"From the first move on, the explorers were the wider group in {wider} of our "
        f"{len(rows) * len(study.SEEDS)} runs."
    )
