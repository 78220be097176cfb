"""The card files of other emulators, with a file for each format.

Start reading at `magnetic.py`, which is the magnetic card that `crd.py` and `hpp.py` both hold.
`hp97.py` reads an XML format.
"""
