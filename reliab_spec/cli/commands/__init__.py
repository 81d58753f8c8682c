"""One module per command. Each imports the heavy stages inside its function, for a quick start."""
