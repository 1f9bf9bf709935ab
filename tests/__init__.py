"""Where the tests find the project and their own data."""

from pathlib import Path

ROOT = Path(__file__).parents[1]
GOLDEN, STORED = ROOT / "tests" / "golden", ROOT / "tests" / "stored"
