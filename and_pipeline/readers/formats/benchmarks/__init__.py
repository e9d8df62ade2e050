"""The paper files of benchmarks."""
