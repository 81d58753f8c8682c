"""The spec: YAML with positions, and the models that it must fit."""
