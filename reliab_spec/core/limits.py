"""The largest inputs taken. Past these comes a refusal that names the limit."""

SPEC_BYTES = 2**20
SPEC_NODES = 100_000
SPEC_DEPTH = 50
DATA_BYTES = 2**30
DATA_ROWS = 20_000_000
PLAN_FAILURES = 2_000
SIMULATED_SAMPLES = 100_000_000
