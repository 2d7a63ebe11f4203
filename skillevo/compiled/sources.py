"""A hash of the source that some code depends on, by which its cached results are filed."""

import ast
import hashlib
import time
import uuid
from collections.abc import Iterator
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

from skillevo.started import IMPORTED_AT

_ROOT = Path(__file__).parents[2]  # This folder holds the package.


@cache
def source_digest(file: Path) -> str:
    """A hash of the code in a file, and in all the library's files that it imports.

    Comments, docstrings and layout do not count. If one of the files was edited after Python
    started, its old or its new code may be the one that is loaded, so the digest is then random.
    """
    files = [file]
    for found in files:  # The list grows as the imports are followed.
        files += [imported for imported in _read(found)[1] if imported not in files]
    if any(IMPORTED_AT < found.stat().st_mtime <= time.time() for found in files):
        return uuid.uuid4().hex
    return hashlib.sha256("\0".join(_read(found)[0] for found in files).encode()).hexdigest()


@cache
def _read(file: Path) -> tuple[str, list[Path]]:
    """A file's code, and the library's files that it imports."""
    tree = ast.parse(file.read_bytes())
    imported = set()
    for node in _statements(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(
            node
        ):
            del node.body[0]
        for name in _imported_names(file, node):
            if name.startswith("skillevo."):
                path = _ROOT.joinpath(*name.split("."))
                imported |= {path.with_suffix(".py"), path / "__init__.py"}
    return ast.dump(tree), sorted(path for path in imported if path.is_file())


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """As ``ast.walk``, but much quicker, since it does not enter expressions."""
    yield node
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield from _statements(child)


def _imported_names(file: Path, node: ast.AST) -> list[str]:
    """The dotted names in an import statement that may be modules."""
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    if isinstance(node, ast.ImportFrom):
        module = "." * node.level + (node.module or "")
        if node.level:
            module = resolve_name(module, ".".join(file.parent.relative_to(_ROOT).parts))
        return [module, *(f"{module}.{alias.name}" for alias in node.names)]
    return []
