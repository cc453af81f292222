"""Reads a staircase test."""
