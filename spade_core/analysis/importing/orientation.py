"""Which names are the algorithms', and which the problems'."""

from spade_core.analysis.importing import cells, labels, splitting, words
from spade_core.analysis.importing.choices import Choices
from spade_core.analysis.importing.columns import LAYOUTS
from spade_core.analysis.importing.roles import NAMES, OTHER, VALUE
from spade_core.analysis.importing.sides import Sides
from spade_core.tables.reading import listed

# A heading outweighs the look of one side, but not of both: some papers head problems "Algorithm".
HEADED = {"algorithm": 1.25, "problem": -1.25}


def find_other_names(sides: Sides) -> None:
    """Beside one column of names and a measure, a column of text that splits the rows has more."""
    block, roles = sides.block, sides.roles
    headings = [block.heading(j) for j in roles.having(VALUE)]
    if len(sides.naming) != 1 or not (any(map(words.is_measure, headings)) or not block.tiers):
        return
    if sum(not words.is_measure(heading) for heading in headings) > 1 and block.tiers:
        return
    (taken,), keys = sides.naming, sides.keys()
    for j in roles.having(OTHER):
        texts = sides.texts(j)
        if any(map(cells.is_number, texts[:50])) or all(map(words.RUN.fullmatch, texts)):
            continue
        is_likely = words.likeness(texts) or any(map(sides.choices.is_control, set(texts)))
        is_outcome = splitting.is_outcome(block.heading(j)) or words.is_measure(block.heading(j))
        if is_outcome or (sides.is_one_of_several and not is_likely):
            continue
        if labels.splits(keys, texts) or is_likely:
            if taken == NAMES:
                first = are_entrants(sides.rows[NAMES].tolist(), texts, None, sides.choices)
                sides.rename(NAMES, taken := "algorithm" if first else "problem")
            roles[j] = "problem" if taken == "algorithm" else "algorithm"
            sides.rows[roles[j]] = texts
            return


def settle(sides: Sides) -> None:
    if len(sides.naming) > 1:
        return
    facet = next(iter(sides.naming), None)
    down = sides.rows[facet].tolist() if facet else []
    across = sides.columns[NAMES].tolist() if sides.across(NAMES) else []
    is_labelled = facet or sides.down("run") or sides.down("seed") or sides.across("problem")
    if not is_labelled and not sides.is_one_of_several:
        raise ValueError(f"its rows have no labels; {LAYOUTS}")
    # In a file of runs, pandas writes an index that counts from 0.
    is_index = facet == NAMES and down == [*map(str, range(len(down)))]
    if is_index and sides.is_one_of_several and len(set(across)) > 1:
        sides.rename(NAMES, "run")
        facet, down = None, []
    if any(sides.roles[j] == facet for j in sides.roles.given):
        in_rows = facet == "algorithm"
    else:
        # A dimension stands beside its problem.
        headed = "problem" if facet == NAMES and sides.down("dimension") and across else facet
        if (guess := _guess(down, across, headed, sides.choices)) is not None:
            in_rows = guess
        elif 0 < len(set(across)) <= len(set(down)):
            # With nothing else to go by, there are more problems than algorithms.
            sides.notes.append(
                "The columns are taken for the algorithms; --against can name a row."
            )
            in_rows = False
        else:
            raise _which_way(down, across)
    if facet:
        sides.rename(facet, "algorithm" if in_rows else "problem")
    if across:
        sides.columns["problem" if in_rows else "algorithm"] = across
    if facet and across and in_rows:
        facts = {name for name in down if words.describes(name)} - {sides.choices.against}
        sides.leave_out("as facts about the problems", sides.rows.algorithm.isin(facts))


def are_entrants(down: list[str], across: list[str], headed: str | None, choices: Choices) -> bool:
    """Whether the first names are the algorithms. One side may be left to the files' names."""
    if (found := _guess(down, across, headed, choices)) is None:
        raise _which_way(down, across)
    return found


def _which_way(down: list[str], across: list[str]) -> ValueError:
    sides = (listed([*dict.fromkeys(side)], 3) or "the files" for side in (down, across))
    return ValueError("the algorithms could be {}, or {}; name one with --against".format(*sides))


def _guess(down: list[str], across: list[str], headed: str | None, choices: Choices) -> bool | None:
    if choices.entrants_in_rows is not None:
        return choices.entrants_in_rows
    score = words.likeness(across) - words.likeness(down) + HEADED.get(headed or "", 0)
    is_down, is_across = (any(map(choices.is_control, set(side))) for side in (down, across))
    # Against all other signs, the control is more likely mistaken than the table turned.
    if is_down != is_across and not (abs(score) > 2 and (score > 0) != is_down):
        return is_down
    if score or not (down or across):
        return score > 0
    return not down if choices.against and not (down and across) else None
