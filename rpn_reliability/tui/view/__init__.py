"""Draws the screen."""
