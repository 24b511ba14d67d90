"""From a meaning to SQL, in the two stages of SPICOS: to a formula over rows, and from there to a query."""
