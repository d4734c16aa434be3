"""What an invariant computes. `total` is its constant plus what its links carry, `p0, p1, ...` its parameters."""

from enum import IntEnum
from typing import Final

NO_INDEX: Final = -1
UNBOUNDED: Final = 9223372036854775807
WORD_BITS: Final = 60  # Booleans in one input of RUNS or GAPS
WIDEST_TABLE: Final = 256  # a function of an invariant with more values is computed, not tabulated
NO_KEYS: Final = -2147483647


class Kind(IntEnum):
    SUM = 0  # total
    CLAMP = 1  # total, held within the invariant's bounds: `and`, `or`, and how far an inequality is from holding
    COUNTER = 2  # the inputs that repeat another's value. Of p1 slots at memory[p0], present items share p2
    IS_ZERO = 3  # total == 0
    ABS = 4  # abs(total)

    # These read their inputs one by one.
    MIN = 5
    MAX = 6
    PRODUCT = 7
    DIVIDE = 8
    MODULO = 9
    ELEMENT = 10
    ROW_DISTANCE = 11  # the inputs that differ from the nearest of p1 rows at tables[p0]; with many rows, at most 1
    RUNS = 12  # as the operator, with its p0 and p1, over p2 Booleans packed in words
    GAPS = 13
    OVERLAP = 14  # over pairs of tasks, how far one must shift to clear the other. The tasks are kept at memory[p0]
    OVERLOAD = 15  # the area above the capacity. If p1 > 0, the load of p1 times from p2 on is kept, after the tasks

    # These have scratch at memory[p0].
    CIRCUIT = 16  # the inputs that repeat another's value, and the cycles after the first
    SETUP_GAPS = 17  # how much too soon the tasks start after the one before, by the p2 * p2 times at tables[p1]
    SETUP_TIME = 18  # as the operator, with the same parameters as SETUP_GAPS
    CHANGEOVERS = 19  # the setups that are wrong, and how far each starts from where it may; with those parameters too

    # These read a start, a length, and one of the calendars at tables[p0].
    WAIT = 20  # until it is open for that long
    PAUSE = 21  # as the operator


class Role(IntEnum):
    UNUSED = 0
    SOFT = 1  # only costs depend on it, so it waits until a move has passed the hard constraints
    HARD = 2
