"""What an editor needs to know about a grammar that is being typed, whether or not it compiles."""
