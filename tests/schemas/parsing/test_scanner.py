"""The scanner against Python's own JSON parser."""

import json
import random
import struct

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from schemas.parsing.scanner import Flaw, ScanError, count_values, scan

SEEDED = settings(derandomize=True, deadline=None, max_examples=300, database=None)
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | st.text(),
    lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner),
    max_leaves=20,
)
PIECES = [*'{}[],:"\\ \n-+.eE019u/', "true", "null", "Infinity", '"a"', "\\ud83d", "\\ude00", "é"]


def scanned(text):
    data = text.encode()
    return scan(data, count_values(data), 100, 400, 400)


def parsed(text):
    return scanned(text).plain(0, json.loads)


@SEEDED
@given(VALUES, st.booleans(), st.sampled_from([None, 2]))
def test_whatever_python_writes_is_read_back(value, ascii_only, indent):
    text = json.dumps(value, ensure_ascii=ascii_only, indent=indent)
    assert json.dumps(parsed(text)) == json.dumps(value)


def test_random_text_is_accepted_just_when_python_accepts_it():
    choose, accepted = random.Random(1), 0
    for _ in range(30_000):
        text = "".join(choose.choices(PIECES, k=choose.randint(1, 7)))
        try:
            expected = [json.loads(text)]
            json.dumps(expected, ensure_ascii=False).encode()  # no lone surrogate
        except ValueError:
            expected = []
        try:
            found = [parsed(text)]
        except ScanError as error:
            if error.flaw is Flaw.EXPONENT:
                continue
            found = []
        assert found == expected, text
        accepted += len(found)
    assert accepted > 500


def test_every_number_is_rounded_as_python_rounds_it():
    choose = random.Random(2)
    texts = ["9007199254740993", "0.5000000000000000555", "1e-27", "4.9e-324", "1e308", "-0.0"]
    for _ in range(20_000):
        digits = choose.randrange(10 ** choose.randint(1, 21))
        texts.append(f"{digits}e{choose.randint(-32, 25)}")
        texts.append(repr(choose.uniform(-1, 1) * 10 ** choose.randint(-12, 12)))
        # Halfway between two floats, and on either side of it.
        odd = 2 * choose.randrange(2**52, 2**53) + 1
        texts += [f"{odd * 125 + step}e-3" for step in (-1, 0, 1)]
    values = scanned(f"[{','.join(texts)}]").values[1 : len(texts) + 1]
    assert values.tobytes() == struct.pack(f"{len(texts)}d", *map(float, texts))


@pytest.mark.parametrize(
    ("text", "path"),
    [
        ('{"a": 1, "a": 2}', ["a"]),
        ('{"a": {"a": 1, "b": 2}, "b": [0, {"x": 1, "y": {"x": 1}, "\\u0078": 3}]}', ["b", 1, "x"]),
        ('{"": 1, "": 1}', [""]),
    ],
)
def test_a_repeated_key_is_found_however_it_is_spelled(text, path):
    with pytest.raises(ScanError) as caught:
        scanned(text)
    assert (caught.value.flaw, caught.value.path) == (Flaw.REPEATED_KEY, path)


def test_keys_with_escapes_stay_apart_across_many_batches():
    value = {f"é\n{number}": {f"\t{number % 7}": f'"{number}'} for number in range(1000)}
    assert parsed(json.dumps(value)) == value
