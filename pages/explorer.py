"""The Explorer: what happens in one iteration, and why."""

from spade_core.ui import links, page, player, runs, sidebar

page.set_up("Explorer")
opening_view = links.open_once()
settings, axes = sidebar.show()
if scene := runs.scene(settings, axes):
    player.show(scene, links.write(settings, axes), opening_view)
