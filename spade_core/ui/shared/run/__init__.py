"""The run that the Explorer and Side by side show: its settings, link, sidebar and recording."""
