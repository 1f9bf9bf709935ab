"""Two swarms: who explores, who exploits, and when is the motion stable?"""

from spade_core.ui.shared.lessons.lesson import Lesson
from spade_core.ui.two_swarms import sections

lesson = Lesson("two_swarms", sections.INTRODUCTION)
lesson.section("From plain PSO to SpadePSO", sections.ingredients)
lesson.section("An exemplar, coordinate by coordinate", sections.borrowing)
lesson.section("Diversity on the paper's four functions", sections.spread)
lesson.section("When does a particle settle?", sections.settling)
lesson.end(sections.SUMMARY)
