"""The pages on which the right side of the bow-tie is built."""
