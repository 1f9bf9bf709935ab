"""The vote: how can a minority's choice win?"""

from spade_core.ui.shared.lessons.lesson import Lesson
from spade_core.ui.vote import sections

lesson = Lesson("vote", sections.INTRODUCTION)
lesson.section("A question that most people get wrong", sections.poll)
lesson.section("The five-particle example, or a vote of your own", sections.worked_example)
lesson.section("How often does the surprise matter?", sections.how_often)
lesson.end(sections.SUMMARY)
