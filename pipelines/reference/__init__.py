"""The shipped tables, and the limits computed from them."""
