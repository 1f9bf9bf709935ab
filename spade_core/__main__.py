"""`python -m spade_core` is the `spadepso` command."""

from spade_core.cli import main

if __name__ == "__main__":
    main()
