"""Where the notebooks, the data and the docs that come with the package lie."""

from pathlib import Path

PACKAGE = Path(__file__).parent.parent
# A wheel carries them inside the package. An editable install finds them in its clone.
SHIPPED = PACKAGE / "shipped" if (PACKAGE / "shipped").is_dir() else PACKAGE.parent
