"""Reading users' files. `reader.read` is the one way in, and `reading` says what comes out."""
