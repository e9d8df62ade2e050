import json

from hypothesis import given
from hypothesis import strategies as st

from and_pipeline.readers.log import FileLog
from and_pipeline.readers.syntax.json_split import split_json

TEXT = st.text('"\\{}[],:é\n a', max_size=8)
VALUES = st.recursive(TEXT | st.integers(), lambda inner: st.lists(inner) | st.dictionaries(TEXT, inner), max_leaves=6)


@given(st.lists(st.dictionaries(TEXT, VALUES, max_size=3), max_size=4), st.integers(1, 30), st.sampled_from([None, 1]))
def test_pieces_are_the_records_wherever_blocks_end(records, size, indent):
    data = json.dumps(records, indent=indent, ensure_ascii=False).encode()
    blocks = [data[start : start + size] for start in range(0, len(data), size)]
    pieces = list(split_json(blocks, 1, len(data), FileLog("file", strict=True)))
    assert [json.loads(piece.value) for piece in pieces[:-1]] == records
    assert b"".join(piece.before + piece.value for piece in pieces) == data
    assert pieces[-1].value_line == data.count(b"\n") + 1
