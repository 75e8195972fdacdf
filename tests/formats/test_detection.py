import pytest

from formats.detection import detect
from formats.errors import UnreadableError
from tests.support.files import SAMPLES, refusal


@pytest.mark.parametrize("opening", ["", "\n \t\n", "* max\n", "\\ NAME\n\\ {\n"])
@pytest.mark.parametrize("format", SAMPLES)
def test_the_first_words_after_any_comments_tell_the_format(format, opening):
    assert detect((opening + SAMPLES[format]).encode()) == format


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (b"", "holds no model"),
        (b"\\ nothing\n\\ else\n", "holds no model"),
        (b"model.lp", "--data-binary @FILE"),
        (b"maximal,minimal\n1,2\n", "not recognised"),
    ],
)
def test_anything_else_is_refused(text, words):
    with pytest.raises(UnreadableError, match=words):
        detect(text)


@pytest.mark.parametrize("file", [SAMPLES["mps"], SAMPLES["lp"], SAMPLES["lp"].split("\n", 1)[1]])
def test_a_file_that_curl_stripped_of_line_breaks_is_told_so(file):
    assert "--data-binary" in refusal(file.replace("\n", ""), UnreadableError).message
