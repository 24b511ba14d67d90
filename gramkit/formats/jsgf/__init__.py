"""The JSpeech Grammar Format, version 1.0."""
