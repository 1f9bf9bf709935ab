"""How the files of a comparison were read, to be shown before its result."""

from collections import defaultdict
from typing import Any, NamedTuple

from spade_core.base.text.wording import counted, listed
from spade_core.reading.tables.reading import Reading

MOST_SHOWN = 6


class Source(NamedTuple):
    file: str
    reading: Reading | None  # None for a store
    # What its name or its caption gave, such as the algorithm.
    named: dict[str, str | int]

    def details(self) -> tuple[str, ...]:
        if not self.reading:
            return ()
        headings = defaultdict(list)
        for role in self.reading.used():
            headings[role.role].append(repr(role.column))
        roles = [
            f"{role[0].upper()}{role[1:]}: {listed(names)}." for role, names in headings.items()
        ]
        return (*roles, *self.reading.remarks())


class ReadingReport(NamedTuple):
    sources: tuple[Source, ...]
    better: str
    # Of the files together, such as names that were taken for one.
    remarks: tuple[str, ...]

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed or left out."""
        tables = (source.reading for source in self.sources if source.reading)
        return (*dict.fromkeys(note for table in tables for note in table.remarks()), *self.remarks)

    def paragraphs(self) -> list[tuple[str, list[str]]]:
        """A sentence and its details for each file. Files that were read alike share them."""
        alike = defaultdict(list)
        for source in self.sources:
            alike[source.details(), tuple(source.named)].append(source)
        found = []
        for (details, facets), sources in alike.items():
            first, files = sources[0], [*dict.fromkeys(source.file for source in sources)]
            if not first.reading:
                opening = f"Read the store{'s' * (len(files) > 1)} {listed(files, 3)}."
            elif len(sources) == 1:
                opening = f"{first.file}: {first.reading.block()}"
            else:
                rows = counted(
                    sum(source.reading.rows for source in sources if source.reading), "row"
                )
                opening = f"{listed(files, 3)}: Read {rows} of {len(sources):,} tables."
            named = [
                f"{facet.capitalize()}, from the name: "
                f"{listed([*dict.fromkeys(str(source.named[facet]) for source in sources)])}."
                for facet in facets
            ]
            found.append((opening, [*named, *details]))
        if len(found) > MOST_SHOWN:
            found[MOST_SHOWN:] = [
                (f"{len(found) - MOST_SHOWN:,} more were read in other ways.", [])
            ]
        return [*found, *((remark, []) for remark in (*self.remarks, self.better))]

    def lines(self) -> list[str]:
        return [
            line
            for opening, details in self.paragraphs()
            for line in (opening, *(f"  {detail}" for detail in details))
        ]

    def record(self) -> dict[str, Any]:
        files = [
            {"file": file, **(reading.record() if reading else {}), "from_name": named}
            for file, reading, named in self.sources
        ]
        return {"files": files, "better": self.better, "remarks": list(self.remarks)}
