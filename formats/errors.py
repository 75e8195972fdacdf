"""Why a file is refused."""


class FormatError(ValueError):
    """`message` names the cause and the mend; `line` counts from 1."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message, line)
        self.message = message
        self.line = line

    def __str__(self) -> str:
        return self.message if self.line is None else f"line {self.line}: {self.message}"


class UnreadableError(FormatError):
    """The bytes are not a model file at all."""


class TooLargeError(FormatError):
    """One of the `Limits` is passed."""


class InvalidModelError(FormatError):
    """The file breaks the rules of its format."""


class UnsupportedError(InvalidModelError):
    """The file is sound, but holds something that is not linear or in another dialect."""
