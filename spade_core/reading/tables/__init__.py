"""The reader of people's tables. docs/files.md has its four rules.

`text` and `workbook` turn bytes into a `Grid`, `blocks` and `finding` find the table in it, and
`numbers` and `times` read its cells. `columns` serves a fit, and `results` a comparison.
"""
