"""``python -m lecturekit`` is the ``lecturekit`` command."""

from .cli import main

raise SystemExit(main())
