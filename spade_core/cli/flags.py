"""Options that several commands share."""

from typing import Annotated

import typer

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Sheet = Annotated[str | None, typer.Option(help="Of a workbook with several tables.")]
Decimal = Annotated[str | None, typer.Option(help="The decimal mark, . or , if it is unclear.")]
Protocol = Annotated[
    str | None, typer.Option(help="paper (the default); archive for cec2018; blind for hiv.")
]
