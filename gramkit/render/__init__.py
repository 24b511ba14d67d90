"""Pictures of values. A user's words are always passed as text, never as markup."""
