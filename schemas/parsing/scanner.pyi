from enum import Enum

from schemas.parsing.tape import Tape

class Flaw(Enum):
    VALUE = 1
    KEY = 2
    COLON = 3
    SEPARATOR = 4
    NUMBER = 5
    CONTROL_CHARACTER = 6
    ESCAPE = 7
    TRAILING_TEXT = 8
    DEPTH = 9
    DIGITS = 10
    EXPONENT = 11
    REPEATED_KEY = 12

class ScanError(Exception):
    flaw: Flaw
    offset: int
    path: list[str | int]

def count_values(text: bytes) -> int: ...
def scan(text: bytes, capacity: int, depth: int, digits: int, exponent: int) -> Tape: ...
