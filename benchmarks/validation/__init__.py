"""python -m benchmarks.validation: writes docs/validation.md."""
