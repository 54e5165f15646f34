"""Each release as its users have it. The files in its folder never change.

They are its notebooks, with no outputs but those of the checks; its data; the record that its
`copy` wrote; and its worked solutions. The later ones also have the result that a kernel gave
for each answer. The last has its exercises' modules, the code in its manual and its signatures.
"""

import json
import shutil
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Release:
    commit: str
    folder: Path

    def __str__(self):
        return self.commit

    def stored(self, name):
        return json.loads((self.folder / f"{name}.json").read_bytes())

    @property
    def notebooks(self):
        return sorted(path.stem for path in (self.folder / "notebooks").glob("*.json"))

    @property
    def answers(self):
        return self.stored("answers")

    def answered_cells(self):
        return {
            name: f'# My answer\n{answer.rstrip()}\n\nlk.check("{name}", {name})'
            for name, answer in self.answers.items()
        }

    def make_copy(self, folder, with_answers=False):
        """A working copy, in which each notebook has been run and saved."""
        for name in ("data", "exercises"):
            if (self.folder / name).exists():
                shutil.copytree(self.folder / name, folder / name)
        shutil.copy(self.folder / "record.json", folder / ".lecturekit.json")
        answered = self.answered_cells() if with_answers else {}
        results = self.stored("results") if (self.folder / "results.json").exists() else {}
        for stem in self.notebooks:
            notebook = self.stored(f"notebooks/{stem}")
            for cell in notebook["cells"]:
                for name, source in answered.items():
                    if f'lk.check("{name}", {name})' in cell["source"]:
                        cell["source"] = source
                        if name in results:
                            cell["outputs"] = [results[name]]
            (folder / f"{stem}.ipynb").write_text(json.dumps(notebook))
        return folder


FIRST = Release("878d994", Path(__file__).with_name("first"))
SECOND = Release("74acda7", Path(__file__).with_name("second"))
THIRD = Release("3071590", Path(__file__).with_name("third"))
RELEASES = [FIRST, SECOND, THIRD]
