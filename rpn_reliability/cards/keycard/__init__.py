"""A card as its files hold it: a program, and a keycard with its labels, samples and checks.

Start reading at `card.py`. `reader.py` and `writer.py` do the keycard's TOML. `checks.py` reads its
`[checks]`, whose formulas `formulas/` parses and works out.
"""
