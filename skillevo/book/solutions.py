"""The solutions of the notebooks' exercises."""

from IPython.display import Markdown, display


def solution(*paragraphs: str) -> None:
    """Show some paragraphs of Markdown, as ``say`` does, but folded until the reader opens them."""
    text = "\n\n".join(" ".join(paragraph.split()) for paragraph in paragraphs)
    display(Markdown(f"<details>\n<summary>Show the solution</summary>\n\n{text}\n\n</details>"))
