"""NLTK's `.cfg`, `.pcfg` and `.fcfg` grammars."""
