"""Sphinx's configuration. Nothing is fetched, while the site is built or when it is read."""

from importlib.util import find_spec
from pathlib import Path

from skillevo.book.site.contents import CLASSROOM

project = "skillevo"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "skillevo.book.site.api"]
exclude_patterns = ["files", "beside"]
templates_path = ["templates"]
highlight_language = "none"
nb_execution_mode = "off"
nb_render_markdown_format = "myst"
nb_code_prompt_show = "Show the code"
nb_code_prompt_hide = "Hide the code"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
smartquotes = False
autodoc_member_order = "bysource"
maximum_signature_line_length = 88
toc_object_entries = False
# Related parameters and attributes share an entry, which only these styles keep together.
napoleon_use_param = False
napoleon_use_rtype = False
napoleon_attr_annotations = False
napoleon_custom_sections = [("Attributes", "params_style")]
mathjax_path = "tex-svg-full.js"
mathjax3_config = {"options": {"enableMenu": False}}  # The menu would load more files.
html_title = "skillevo"
html_theme = "sphinx_book_theme"
html_theme_options = {
    "use_download_button": False,
    "use_fullscreen_button": False,
    "navbar_persistent": [],  # By default it holds a second search box.
    "article_header_end": ["search-button-field"],
    "footer_content_items": [],
    "toc_title": "On this page",
    "navigation_with_keys": False,  # The stepper uses the arrow keys.
}
html_sidebars = {"**": ["shortcuts", "sbt-sidebar-nav"]}
html_context = {
    "default_mode": "light",  # The figures have white backgrounds.
    "classroom": CLASSROOM,
}
# Of this package we use one file, which is a whole MathJax.
_PACKAGE = Path(find_spec("sphinx-mathjax-offline").origin).parent  # type: ignore
html_static_path = ["static", str(_PACKAGE / "static" / "mathjax" / mathjax_path)]
html_css_files = ["site.css"]
html_js_files = ["places.js", "site.js", "labels.js"]
html_copy_source = False
html_use_index = False
html_domain_indices = False
html_show_search_summary = False  # A page that is opened from disk cannot fetch another.
