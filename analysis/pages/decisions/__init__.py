"""The pages for robustness, measures, comparisons and conclusions."""
