"""Keycards, the native twins that check their results, and the replay of their samples."""
