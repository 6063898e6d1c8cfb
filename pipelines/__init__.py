"""The stages of a run, and the flows that sequence them."""
