"""A report as a document, in HTML or Markdown.

Start reading at `outline.py`, which puts a report's parts in order. `as_html.py` and
`as_markdown.py` write those parts. `charts.py` draws plots and bars, `diagrams.py` block
diagrams, and `trees.py` fault trees, all with the help of `svg.py`.
"""
