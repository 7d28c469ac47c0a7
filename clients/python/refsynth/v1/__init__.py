"""The messages of the API, generated from proto/refsynth/v1."""
