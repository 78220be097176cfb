"""Turns typed text into keys."""
