"""The paper's tables, run again. To add one, write a module like table14.py and list it here."""

from spade_core.paper import table2, table4, table14
from spade_core.paper.study import Study

STUDIES: dict[str, Study] = {
    module.STUDY.name: module.STUDY for module in (table2, table4, table14)
}
