"""The commands: each parses options, calls the library and renders."""
