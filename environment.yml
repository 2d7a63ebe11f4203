# Conda supplies only Python. Everything else comes from the lock file of pyproject.toml.
name: skillevo
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --requirement requirements.lock
      - --editable .
