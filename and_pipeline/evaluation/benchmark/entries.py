"""The rows that a benchmark is to measure."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import get_args

from and_pipeline.errors import InputError
from and_pipeline.readers.whoiswho.task import snd_truth_file
from and_pipeline.store.fingerprints import digest
from and_pipeline.store.locations import absolute, as_path, is_url
from and_pipeline.store.model_location import find_model
from and_pipeline.store.params.evidence import Attribute
from and_pipeline.store.params.loading import changed
from and_pipeline.store.params.schema import Params

ALL_ONE, ALL_DIFFERENT = BASELINES = ("all one person", "all different")
OTHER_SETS = "other sets"


@dataclass(frozen=True)
class Entry:
    set: str
    method: str
    model: str
    """As `data.model` has it, or OTHER_SETS; empty for a baseline."""
    params: Params
    training: Params | None = None
    """What to train the model with first, where it is not the run's own business."""

    @property
    def identity(self) -> dict[str, str]:
        without = ", ".join(self.params.evidence.without) if self.method == "default" else ""
        task = self.params.data.task
        return {"task": task, "set": self.set, "method": self.method, "model": self.model, "without": without}

    @property
    def folder_name(self) -> str:
        readable = re.sub(r"[^\w-]+", "_", "-".join(filter(None, self.identity.values())), flags=re.ASCII)
        return f"{readable[:80]}-{digest(self.identity)[:6]}"


def plan_entries(
    sets: Sequence[str], methods: Sequence[str], params: Params, *, knockout: bool, leave_one_out: bool
) -> list[Entry]:
    named = _named(sets)
    if knockout and "default" not in methods:
        raise InputError("only the default method can have attributes hidden; add --method default", "--knockout")
    find_model(params.data.model)
    entries: list[Entry] = []
    for name, location in named.items():
        on_set = changed(params, {"data.input": location})
        if params.data.task == "snd" and snd_truth_file(as_path(location), params.data.split):
            entries += [Entry(name, baseline, "", on_set) for baseline in BASELINES]
        for method in dict.fromkeys(methods):
            model = _model_for(method, methods, params.data.model)
            plain = Entry(name, method, model, changed(on_set, {"data.method": method, "data.model": model}))
            entries.append(plain)
            if knockout and method == "default":
                entries += _knockouts(plain)
            if leave_one_out:
                entries.append(_left_out(plain, location, list(named.values())))
    return entries


def _model_for(method: str, methods: Sequence[str], model: str) -> str:
    """A model belongs to one method: the default, or else the only one named. The others train their own."""
    return model if method == "default" or (len(set(methods)) == 1 and model != "builtin") else "auto"


def _named(sets: Sequence[str]) -> dict[str, str]:
    named: dict[str, str] = {}
    for location in map(_resolved, sets):
        if not as_path(location).exists():
            raise InputError("no such file or folder", location)
        name = as_path(location).name
        if named.setdefault(name, location) != location:
            raise InputError(f"the leaderboard would call this {name}, as it does {named[name]}; rename one", location)
    return named


def _resolved(location: str) -> str:
    return absolute(location if is_url(location) else as_path(location).resolve())


def _knockouts(plain: Entry) -> Iterator[Entry]:
    hidden = plain.params.evidence.without
    for attribute in get_args(Attribute):
        if attribute not in hidden:
            yield replace(plain, params=changed(plain.params, {"evidence.without": [*hidden, attribute]}))


def _left_out(plain: Entry, location: str, sets: list[str]) -> Entry:
    sources = dict.fromkeys([*sets, *map(_resolved, plain.params.data.labels)])
    others = [source for source in sources if source != location]
    if not others:
        raise InputError("there is no other set to train on; give at least two", "--leave-one-out")
    # The built-in model may have learned from the very set that is left out.
    from_scratch = {"data.model": "auto", "train.start_from": "scratch"}
    training = changed(plain.params, {"data.input": others, "data.labels": [], **from_scratch})
    return replace(plain, model=OTHER_SETS, training=training)
