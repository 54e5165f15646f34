"""The one look that all pictures share."""

# Each colour by its role, in a light theme and a dark one. The hues are Okabe and Ito's, which
# stay distinct for colour-blind readers.
COLORS = {
    "paper": ("#ffffff", "#111111"),
    "ink": ("#1f2430", "#e8eaed"),
    "grey": ("#626b7a", "#a3abb8"),
    "faint": ("#d0d6de", "#474d57"),
    "grid": ("#e8ebef", "#2b2f36"),
    "wash": ("#f3f7fb", "#1b2027"),
    "gate": ("#e3f0f9", "#1d3547"),
    "oracle": ("#1f2430", "#000000"),
    "chalk": ("#ffffff", "#ffffff"),
    "highlight": ("#ffe9a3", "#594510"),
    "blue": ("#0072b2", "#56b4e9"),
    "vermillion": ("#d55e00", "#ff8a3d"),
    "green": ("#009e73", "#2fc79b"),
    "purple": ("#b8568f", "#e39ac4"),
    "amber": ("#e69f00", "#f5c542"),
}
SERIES = ("blue", "vermillion", "green", "purple", "amber")

# In pixels.
FULL_WIDTH = 760
TYPE, LARGE_TYPE = 14, 16  # 14 becomes 18 when a picture of full width fills a 1024 × 768 slide
SMALL_TYPE = 11  # a picture that has no set size grows before its text shrinks below this
TITLE_HEIGHT = 28
