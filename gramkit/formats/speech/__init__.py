"""What JSGF and SRGS have in common: rule expansions, and the way from them to the model."""
