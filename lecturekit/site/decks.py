"""Dealing a lecture's cells onto slides, as their marks say."""

from dataclasses import dataclass, field

from bs4 import Tag

from .markup import HEADINGS, Cell, Lecture, blocks_in

OPENERS = ("slide", "subslide")


@dataclass
class Slide:
    """A title, what is shown under it, and what the speaker reads."""

    title: Tag
    notes: list[Tag]
    blocks: list[Tag] = field(default_factory=list)
    presses: int = 0
    """How many key presses it takes to show all of it."""
    code_cells: list[Cell] = field(default_factory=list)

    def add(self, block: Tag, *, waits: bool = False) -> None:
        """Put ``block`` below the rest. If it waits, or is a fold, it takes a key press."""
        contents = _unfolded(block)
        if waits or contents is not None:
            self.presses += 1
        for part in [block] if contents is None else contents:
            if self.presses:
                part["class"] = " ".join([*part.get_attribute_list("class"), "fragment"])
                part["data-fragment-index"] = str(self.presses)
            self.blocks.append(part)


def to_slides(lecture: Lecture) -> list[Slide]:
    """The deck. Where no cell is marked as a slide, each heading starts one."""
    is_marked = any(cell.slide_type in OPENERS for cell in lecture.cells)
    slides: list[Slide] = []
    nearest = lecture.title
    early_notes: list[Tag] = []  # those under a heading that no slide has reached yet
    for cell in lecture.cells:
        for index, block in enumerate(_blocks_to_deal(cell)):
            is_heading = block.name in HEADINGS
            if is_heading:
                nearest = block.get_text()
            if cell.slide_type == "skip":
                continue
            if cell.slide_type == "notes":
                for script in block.select("script"):  # in the notes an explorer is a picture
                    script.decompose()
                is_early = is_heading or early_notes or not slides
                (early_notes if is_early else slides[-1].notes).append(block)
                continue
            opens = index == 0 and cell.slide_type in OPENERS if is_marked else is_heading
            if opens or not slides:
                title = block if is_heading else _heading(cell.slide_title or nearest)
                slides.append(Slide(title, early_notes))
                early_notes = []
                if is_heading:
                    continue
            if block.contents or block.name != "div":
                slides[-1].add(block, waits=index == 0 and cell.slide_type == "fragment")
        if slides and cell.code and cell.slide_type not in ("skip", "notes"):
            slides[-1].code_cells.append(cell)
    for slide in slides:
        if not slide.blocks:  # its code is all that it has to show
            slide.blocks = [
                block for cell in slide.code_cells for block in cell.blocks(with_code=True)
            ]
    slides = slides or [Slide(_heading(lecture.title), [])]
    slides[-1].notes += early_notes
    return slides


def _blocks_to_deal(cell: Cell) -> list[Tag]:
    """A cell's blocks without its code. One that starts a slide does so even if none is left."""
    blocks = cell.blocks(with_code="show-code" in cell.tags)
    if not blocks and cell.slide_type in OPENERS:
        return [Tag(name="div")]
    return blocks


def _unfolded(block: Tag) -> list[Tag] | None:
    """What a fold holds, or None if ``block`` is no fold. Hints wait for a click."""
    if block.name == "details":
        if block.summary:
            block.summary["class"], block.summary.name = "label", "p"
        return blocks_in(block)
    if fold := block.select_one(":scope.output > details:only-child:not(.hint)"):
        return [part for part in blocks_in(fold) if part.name != "summary"]
    return None


def _heading(text: str) -> Tag:
    heading = Tag(name="h2")
    heading.string = text
    return heading
