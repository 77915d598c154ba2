"""The modules of benchmarks/prepare."""
