from exported import ALT, DECK, PAGE, folded, marked, picture, png, prediction, read, showing
from nbformat.v4 import new_code_cell


def outline(site):
    """For each slide: its title, each block's key press and text, and its notes."""
    return [
        (
            slide.select_one(".title").text,
            [
                (int(block.get("data-fragment-index", 0)), block.text.strip())
                for block in slide.select(".sheet > *")
            ],
            slide.aside.text.split(),
        )
        for slide in read(site / DECK).select("section")
    ]


def test_the_marks_choose_the_slides_and_the_page_keeps_everything(export):
    site = export(
        marked("# Title\nAsk.", "slide"),
        marked("Welcome.", "notes"),
        marked(showing({"text/plain": "Imported."}), "skip"),
        marked("## Proof\nComing.", "notes"),
        marked("One.", "slide"),
        marked("Two.\n\nThree.", "fragment"),
        "Unmarked.",
        marked("Four.", "fragment"),
        marked("Say.", "notes"),
        marked(new_code_cell("setup()"), "subslide", slide_title="a < b"),
        marked(showing({"text/plain": "42"}, "hidden()"), "-"),
        marked(new_code_cell("shown()"), "-", "show-code"),
    )
    steps = [(0, "One."), (1, "Two."), (1, "Three."), (1, "Unmarked."), (2, "Four.")]
    assert outline(site) == [
        ("Title", [(0, "Ask.")], ["Welcome."]),
        ("Proof", steps, ["Proof", "Coming.", "Say."]),
        ("a < b", [(0, "42"), (0, "shown()")], []),
    ]
    page = read(site / PAGE).main.text
    assert all(word in page for word in ("Welcome.", "Imported.", "hidden()"))


def test_a_slide_with_nothing_but_code_shows_it(export):
    site = export(marked("# T\nAsk.", "slide"), marked(new_code_cell("define()"), "slide"))
    assert outline(site)[1] == ("T", [(0, "define()")], [])


def test_an_unmarked_notebook_gets_a_slide_for_each_heading(export):
    site = export("Before.\n\n# A\nOne.\n\n### B\nTwo.", marked("## C\nNo.", "skip"), "Three.")
    assert outline(site) == [
        ("A", [(0, "Before.")], []),
        ("A", [(0, "One.")], []),
        ("B", [(0, "Two."), (0, "Three.")], []),
    ]


def test_a_fold_takes_one_key_press_and_what_follows_it_waits_too(export):
    site = export(
        marked("# T", "slide"), marked(folded("A"), "fragment"), "So.", folded("B"), "Then."
    )
    assert outline(site)[0][1] == [(1, "A"), (1, "So."), (2, "B"), (2, "Then.")]


def test_answers_are_seen_and_heard_only_once_they_are_opened(export, offline):
    page = offline(export(*prediction()) / DECK)
    seen, spoken = [], []
    for key in ["Shift"] + 3 * ["ArrowRight"] + 2 * ["ArrowLeft"]:
        page.keyboard.press(key)
        tree = page.locator(".slides").aria_snapshot()
        seen.append([word for word in ("Which", "Result", "Since", "More") if word in tree])
        spoken.append(page.text_content(".spoken"))
    asked, answered, explained = ["Which"], ["Which", "Result"], ["Which", "Result", "Since"]
    assert seen == [asked, answered, explained, ["More"], explained, answered]
    assert "Which?" in spoken[0] and "Result" not in spoken[0] and "Since" not in spoken[1]
    assert "Result" in spoken[1] and "Since a<b" in spoken[2]


def test_tab_never_lands_on_another_slide(export, offline):
    page = offline(export(*(f"# {name}\n[{name}](01_next.ipynb)" for name in "ABC")) / DECK)
    page.keyboard.press("ArrowRight")
    reached = set()
    for _ in range(12):
        page.keyboard.press("Tab")
        reached.add(page.evaluate("document.activeElement.closest('.sheet a')?.textContent"))
    assert reached == {"B", None}


def test_pictures_fill_the_slide_even_from_a_fold(export, offline):
    image = f'<img src="data:image/png;base64,{png(760, 300)}" width="760" alt="Folded">'
    page = offline(export("## A\nLook.", picture(760, 400), "## B\n> Guess.", folded(image)) / DECK)
    for alt in (ALT, "Folded"):
        box = page.get_by_alt_text(alt).bounding_box()
        scale = min(box["width"] / 760, box["height"] / (400 if alt == ALT else 300))
        assert 14 * scale >= 18 and box["y"] + box["height"] <= 768 and box["width"] <= 1024
        page.keyboard.press("ArrowRight")
        page.keyboard.press("ArrowRight")


def test_a_slide_that_holds_too_much_scrolls_and_loses_nothing(export, offline):
    page = offline(export("## A\n" + "Line.\n\n" * 13 + "Last.\n## B") / DECK)
    last = page.get_by_text("Last.", exact=True)
    assert last.bounding_box()["y"] > 768
    page.keyboard.press("ArrowDown")
    assert last.bounding_box()["y"] < 730
    page.keyboard.press("ArrowDown")
    assert page.inner_text(".present .title") == "B"


def test_the_speakers_notes_open_from_disk_and_follow_the_slides(export, offline):
    site = export(
        marked("# Title", "slide"),
        marked("## A", "slide"),
        marked("First.", "notes"),
        marked("## B", "slide"),
        marked("Say $x^2$.", "notes"),
    )
    page = offline(site / DECK)
    page.keyboard.press("ArrowRight")
    with page.expect_popup() as opening:
        page.keyboard.press("s")
    notes = opening.value.locator(".speaker-controls-notes")
    for preview in ("#current-slide", "#upcoming-slide"):
        opening.value.frame_locator(f"{preview} iframe").locator(".reveal.ready").wait_for()
    notes.get_by_text("First.").wait_for()
    page.keyboard.press("ArrowRight")
    notes.get_by_text("Say").wait_for()
    assert notes.locator("svg").count() == 1 and "Say" not in page.inner_text(".slides")
    opening.value.close()
