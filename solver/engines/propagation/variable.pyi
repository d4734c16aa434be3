from typing import Any, Self, TypeAlias

from solver.native.c import _Pointer, p_int64, p_uint64

class Watcher: ...
class Variable: ...
class Snapshot: ...

class p_watcher:
    propagator: Any
    tag: int
    events: int
    def __add__(self, offset: int) -> Self: ...
    def __getitem__(self, index: int) -> Watcher: ...
    def __setitem__(self, index: int, value: Watcher) -> None: ...

class p_var:
    lower: int
    upper: int
    size: int
    word: int
    base: int
    saved_at: int
    is_small: bool
    is_dense: bool
    events: int
    is_touched: bool
    changed_by: int
    watchers: p_watcher
    eager_count: int
    watcher_count: int
    number: int
    is_unassigned: bool
    bits: p_uint64
    length: int
    codes: p_int64
    holes: p_int64
    hole_capacity: int
    linked_count: int

class p_snapshot:
    variable: p_var
    lower: int
    upper: int
    size: int
    word: int
    saved_at: int
    def __add__(self, offset: int) -> Self: ...

pp_var: TypeAlias = _Pointer[p_var]

def is_fixed(x: p_var) -> bool: ...
def has_holes(x: p_var) -> bool: ...
def low_bits(count: int) -> int: ...
def bucket_of(x: p_var, value: int) -> p_int64: ...
def has(x: p_var, value: int) -> bool: ...
def may_have(x: p_var, value: int) -> int: ...
def after(x: p_var, value: int) -> int: ...
def before(x: p_var, value: int) -> int: ...
def window(x: p_var, start: int) -> int: ...
def count_between(x: p_var, low: int, high: int) -> int: ...
