"""``python -m skillevo`` is the ``skillevo`` command."""

import sys

from skillevo.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
