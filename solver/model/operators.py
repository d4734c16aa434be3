"""The operators of the expression graph. `c0, c1, ...` are a node's children, and `p0, p1, ...` its parameters.

Every integer operator is total, and a Boolean is any node whose bounds lie within 0 and 1. A child may appear twice.
"""

from enum import IntEnum
from typing import Final

# Bounds of a node never pass this, nor does any partial sum of a LINEAR. So two values can be added in 64 bits.
LARGEST: Final = 4611686018427387903
NO_NODE: Final = -1


class Op(IntEnum):
    VARIABLE = 0  # variable i is node i
    CONSTANT = 1  # p0

    LINEAR = 2  # p0 + p1*c0 + p2*c1 + ...; the children are distinct, and none is constant
    TUPLE = 3  # laid out and computed as LINEAR, in mixed radix from 0: equal values mean equal children
    PRODUCT = 4  # c0 * c1
    DIVIDE = 5  # c0 // c1 as in Python; 0 if c1 is 0
    MODULO = 6  # c0 % c1 as in Python; 0 if c1 is 0
    ABS = 7
    MIN = 8
    MAX = 9
    LOOKUP = 10  # tables[p0 + c0 - p1], where p1 is c0's lower bound: there is an entry for each value in its bounds
    ELEMENT = 11  # child number 1 + c0, which exists; with a Boolean c0, `c2 if c0 else c1`

    EQUAL = 12  # c0 == p0. Between two terms, c0 is their LINEAR difference
    NOT_EQUAL = 13  # c0 != p0
    AT_MOST = 14  # c0 <= p0
    AT_LEAST = 15  # c0 >= p0
    NOT = 16
    AND = 17
    OR = 18
    TABLE = 19  # the children form one of the p1 rows at tables[p0]. Rows are sorted, distinct, and within the bounds

    # p0 items. If there are twice as many children, the second half are Booleans that say which items are present.
    ALL_DIFFERENT = 20
    COUNT_DISTINCT = 21

    # A task that is absent, or whose duration is not positive, occupies nothing.
    NO_OVERLAP = 22  # (start, duration, present) for each task
    CUMULATIVE = 23  # (start, duration, demand, present) for each task, then the capacity; holds at idle times too

    # Over Booleans in sequence.
    GAPS = 24  # the false ones between the first and the last true
    RUNS = 25  # the sum of tables[p0 + length] over the stretches of true ones; if p1 is 0, not those at an end

    # Child i is the position that follows i, and its bounds lie among the positions.
    CIRCUIT = 26  # the positions that do not follow themselves, if there are any, make one cycle

    # (start, duration, kind, present) for each task. Those that occupy something form a sequence, by start and then by
    # position. A kind's bounds lie below p1, and from kind a to kind b takes tables[p0 + a*p1 + b], at least 0.
    SETUP_GAPS = 27  # at least that time lies between each task's end and the next one's start
    SETUP_TIME = 28  # the sum of those times, whether or not there is room for them

    # Reals. A child may be an integer node. An undefined value is NaN, and spreads to the comparison above it.
    REAL_VARIABLE = 29
    REAL_LINEAR = 30  # as LINEAR, with real parameters; without children, a constant
    REAL_PRODUCT = 31
    REAL_QUOTIENT = 32
    REAL_POWER = 33  # c0 ** c1
    REAL_ABS = 34
    REAL_MIN = 35
    REAL_MAX = 36
    REAL_ELEMENT = 37  # as ELEMENT; only the chosen child needs to be defined
    SQRT = 38
    EXP = 39
    LOG = 40
    SIN = 41
    COS = 42
    TAN = 43

    # Booleans that compare c0 (the left side less the right) with 0, within the tolerance. False on NaN.
    REAL_EQUAL = 44
    REAL_AT_MOST = 45
    REAL_AT_LEAST = 46

    GLOBAL = 47  # the DecomposedGlobal at place p0 of the catalog. Engines see its decomposition instead

    # Laid out in fleet.py. Engines see their decomposition, but for annealing's specialist.
    FLEET = 48  # (vehicle, position, start) for each stop, then each break's start. A digest, which only figures read
    ROUTE_FIGURE = 49  # a figure of the FLEET c0, such as a route's length

    # c0 is a start, c1 a length, and c2 one of the p1 calendars at tables[p0]: see solver/model/calendars.py.
    OPEN = 50  # it is open from the start for that long
    PAUSE = 51  # the closed time between the opening in which that much work starts, and the one in which it ends

    # (start, duration, kind, setup, setup start, present) for each task, with the sequence and table of SETUP_GAPS.
    # A task's setup is the table's entry from the task before it, or 0 if there is none or it takes no time.
    CHANGEOVERS = 52  # a setup starts once the task before has ended; with none, the setup start is the task's


# Test an operator by membership, never by its number: a new one must fall into no other's branch.
COMPARISONS = frozenset({Op.EQUAL, Op.NOT_EQUAL, Op.AT_MOST, Op.AT_LEAST})
CONNECTIVES = frozenset({Op.NOT, Op.AND, Op.OR})
REAL_COMPARISONS = frozenset({Op.REAL_EQUAL, Op.REAL_AT_MOST, Op.REAL_AT_LEAST})


class UnknownOperatorError(Exception):
    """Raised at the end of a chain of cases on an operator, in place of a last case that takes whatever is left."""

    def __init__(self, op: int) -> None:
        super().__init__(f"there is no case for the operator {op!r}")
