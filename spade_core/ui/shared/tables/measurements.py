"""A table of measurements on a page, for a fit or a series."""

from collections.abc import Iterator
from contextlib import contextmanager

from spade_core.reading.tables.columns import Columns
from spade_core.reading.tables.hints import Question
from spade_core.reading.tables.reading import Reading
from spade_core.ui.shared.progress_card import spinner
from spade_core.ui.shared.tab_cache import cached
from spade_core.ui.shared.tables import reading_view, uploads
from spade_core.ui.shared.tables.preview import MarkedTable
from spade_core.ui.shared.visitors.held_uploads import HeldUpload


class Measurements:
    """A file that is read as a `table`, which is None if that fails. An example is not `held`."""

    def __init__(self, content: bytes, held: HeldUpload | None, failure: str) -> None:
        self.source = source = content, reading_view.hints(held)
        self.table: Columns | None = None
        self._held = held
        self._question: Question | None = None
        with self.attempting(failure):
            name, watching = f"table of {held and held.key}", spinner("Reading the table")
            self.table = cached(name, source, lambda _: Columns.read(*source), watching)

    @contextmanager
    def attempting(self, failure: str) -> Iterator[None]:
        """Shows a fault at once, after the words `failure`, and keeps a question for `show`."""
        try:
            yield
        except Question as question:
            self._question = question
        except ValueError as error:
            uploads.complain(error, failure)

    def show(self, marked: MarkedTable | None, reading: Reading | None) -> None:
        said = [reading.block(), *reading.left_out] if reading else []
        marked = marked or reading_view.unmarked(*self.source)
        reading_view.show(self._held, marked, said, self._question)
