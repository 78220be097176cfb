"""The HP-67's own methods, which give its own last digit. `docs/methods.md` explains them.

Start reading at `pairs.py`, the 13-digit numbers that all the others work in, and then at
`logarithms.py`, the simplest use of the one idea that they share: reach a value by steps of
1 + 10⁻ʲ, which cost only a shift and an addition, and count the steps.

- `exponentials.py` runs that backwards, for e^x, 10^x and y^x.
- `angles.py` brings an angle below 45°, and `circular.py` finds its sine, cosine and tangent.
- `inverse_circular.py` finds an angle from its tangent, and `hms.py` converts times.
"""
