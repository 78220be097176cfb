"""The table of all formats, and the files of other emulators, with a file for each format.

Start reading at `table.py`. A new format is a file here and a row there. The table also
refuses by name the formats that are known but not read.

- `crd.py` and `hpp.py` both hold the magnetic card of `magnetic.py`. `sides.py` joins its sides.
- `hp97.py` and `dataset.py` are XML, which `xml_text.py` parses.
- `dat.py` and `panamatik.py` hold registers with the program.
"""
