"""A course as a site that is complete in itself: pages, slides, and the notebooks to run.

This needs the packages of the `site` extra. `markup` turns cells into HTML, once `hints` and `live`
have added to their outputs. `decks` deals them onto slides, `links` points their links at pages,
and `pages` fills the templates. `assets` and `wheel` supply the other files.
"""
