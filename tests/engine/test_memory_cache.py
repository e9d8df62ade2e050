from and_pipeline.engine.memory_cache import MemoryCache


def test_it_keeps_what_fits_and_has_the_room_again_afterwards():
    held = MemoryCache(10)
    for key, size in (("a", 6), ("b", 6), ("c", 4)):
        held.keep(key, key.upper(), size)
    assert [held.get(key) for key in "abc"] == ["A", None, "C"]
    held.drop("a")
    held.drop("b")
    assert (held.get("a"), held.has_room_for(6), held.has_room_for(7)) == (None, True, False)
    held.clear()
    assert (held.get("c"), held.has_room_for(10), held.has_room_for(11)) == (None, True, False)
