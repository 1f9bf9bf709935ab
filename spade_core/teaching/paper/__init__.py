"""The paper's tables run again, and four studies of ours. To add one, follow table14.py."""

from spade_core.teaching.paper import (
    ablation,
    applications,
    cec2014_duels,
    dynamic,
    figure8,
    large_scale,
    shrinking_swarm,
    table2,
    table4,
    table14,
    vote,
)
from spade_core.teaching.paper.study import Study

STUDIES: dict[str, Study] = {
    study.name: study
    for study in (
        table2.STUDY,
        table4.STUDY,
        cec2014_duels.TABLE5,
        cec2014_duels.TABLE6,
        figure8.STUDY,
        large_scale.TABLE7,
        large_scale.TABLE8,
        dynamic.TABLE9,
        dynamic.TABLE10,
        applications.TABLE11,
        applications.TABLE13,
        table14.STUDY,
        ablation.STUDY,
        vote.STUDY,
        cec2014_duels.BASELINE,
        shrinking_swarm.STUDY,
    )
}
