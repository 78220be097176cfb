"""The picture of a table: how it is read, and how a person changes that.

It is the same at a terminal and on the screen. Start reading at `asking.py`.

- `drawing.py` lays out the rows, the columns' roles and the text below them.
- `menus.py` has the lists to choose from: a column's roles, the rows, and the layouts.
"""
