"""The layouts of results. `layout` reads one table, and `naming` adds what its file's name says."""
