"""Reads a step-stress test."""
