"""Oracles, pictures, explorers and exercises for lectures on phase kickback.

The public names are listed in ``__init__.pyi``. Each loads on first use, because
importing PennyLane takes seconds and the command line does not need it.
"""

import lazy_loader

__version__ = "0.4.0"
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
