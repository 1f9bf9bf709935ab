"""The topology: who can see whom, and what do k0, vk and n_exp do?"""

from spade_core.ui.shared.lessons.lesson import Lesson
from spade_core.ui.topology import sections

lesson = Lesson("topology", sections.INTRODUCTION)
lesson.section("Nearest neighbours", sections.nearest)
lesson.section("Neighbours plus experts", sections.union)
lesson.section("What k0, vk and n_exp set", sections.growth)
lesson.section("Is it a small world?", sections.small_world)
lesson.end(sections.SUMMARY)
