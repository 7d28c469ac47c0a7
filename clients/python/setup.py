"""Generates the API's modules before the package is built; the rest is in pyproject.toml."""
import runpy
from pathlib import Path

from setuptools import setup

runpy.run_path(str(Path(__file__).with_name("generate.py")), run_name="__main__")
setup()
