# For conda and Binder. The packages and their versions come from pyproject.toml.
name: lecturekit
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -e .
