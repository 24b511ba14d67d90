"""Other tools' grammar formats, read into the same model."""
