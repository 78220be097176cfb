"""The model of `solve markov`."""
