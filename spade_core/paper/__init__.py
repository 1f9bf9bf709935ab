"""The paper's tables run again, and two studies of ours. To add one, follow table14.py."""

from spade_core.paper import ablation, duels, figure8, reduction, table2, table4, table14
from spade_core.paper.study import Study

STUDIES: dict[str, Study] = {
    study.name: study
    for study in (
        table2.STUDY,
        table4.STUDY,
        duels.TABLE5,
        duels.TABLE6,
        figure8.STUDY,
        table14.STUDY,
        ablation.STUDY,
        reduction.STUDY,
    )
}
