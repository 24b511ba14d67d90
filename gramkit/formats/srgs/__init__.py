"""The Speech Recognition Grammar Specification, version 1.0, in its ABNF form and its XML form."""
