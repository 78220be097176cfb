"""The HP-67/97 itself: standard library only, and no input or output."""
