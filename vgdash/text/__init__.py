"""Sentences, tables and code listings."""
