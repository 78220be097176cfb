"""Runs instructions."""
