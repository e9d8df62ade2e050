import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from and_pipeline.errors import InputError
from and_pipeline.readers.log import FileLog
from and_pipeline.readers.syntax.json_stream import JsonStream

TEXT = st.text('"\\{}[],:é\n a', max_size=8)
VALUES = st.recursive(TEXT | st.integers(), lambda inner: st.lists(inner) | st.dictionaries(TEXT, inner), max_leaves=6)


def values(text, size):
    stream = JsonStream((text[at : at + size] for at in range(0, len(text), size)), FileLog("file", strict=True))
    return [(key, *stream.value()) for key in stream.members()], stream


@given(st.lists(VALUES | st.floats(allow_nan=False), max_size=4), st.integers(1, 30), st.sampled_from([None, 1]))
def test_values_are_whole_wherever_blocks_end(records, size, indent):
    text = json.dumps(records, indent=indent, ensure_ascii=False)
    found, stream = values(text, size)
    assert [json.loads(value) for _, value, _ in found] == records
    assert all(value.split("\n")[0] in text.split("\n")[line - 1] for _, value, line in found)
    assert (stream.peek(), stream.offset, stream.line) == ("", len(text), text.count("\n") + 1)


@pytest.mark.parametrize("size", [1, 7, 100])
def test_keys_and_faults_are_placed_wherever_blocks_end(size):
    assert values('{"\\u00e9": NaN,\n "b": [1 ]}', size)[0] == [("é", "NaN", 1), ("b", "[1 ]", 2)]
    with pytest.raises(InputError, match="line 2, column 41: broken JSON: expecting ','"):
        values('[{},\n"é and some more text", {}, {}, {"a": 1 "b": 2}, "and some more text"]', size)


def test_nesting_is_limited_to_a_hundred_levels():
    assert values("[" * 100 + "]" * 100, 50)[0]
    with pytest.raises(InputError, match="nested deeper"):
        values("[" * 101 + "]" * 101, 50)
