"""Each paper's authors as other people's readers see them. Runs in .venv-readers: `outside.py READER FILE ...`"""

import contextlib
import json
import sys


def by_litstudy(load, path):
    import litstudy

    return [[author.name for author in paper.authors or ()] for paper in getattr(litstudy, load)(path)]


def by_metaknowledge(field, path):
    import metaknowledge

    return [list(record.get(field, ())) for record in metaknowledge.RecordCollection(path)]


def by_pybibx(database, path):
    from pybibx import pbx_probe

    return pbx_probe(file_bib=path, db=database, del_duplicated=False).aut


if __name__ == "__main__":
    found = []
    with contextlib.redirect_stdout(sys.stderr):
        for reader, path in zip(sys.argv[1::2], sys.argv[2::2], strict=True):
            package, _, how = reader.partition(":")
            found.append(globals()[f"by_{package}"](how, path))
    print(json.dumps(found))
