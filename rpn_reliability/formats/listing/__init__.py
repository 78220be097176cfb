"""Programs as text.

Start reading at `reader.py`. It uses `numbering.py` to find step numbers, `layouts.py` to tell the
order of a line's fields, and `step_lines.py` to read one line. `scan.py` reads a scanned book, and
`writer.py` writes listings.
"""
