"""The inner loop of annealing: proposes moves at one temperature, and takes each with Boltzmann's probability."""

from typing import Final

import cython

from solver.engines.local_search.invariants.state import State
from solver.engines.local_search.moves.move import Move
from solver.engines.local_search.moves.repertoire import Repertoire
from solver.engines.local_search.network.network import Network
from solver.engines.local_search.network.records import p_Cell
from solver.engines.local_search.search import Search
from solver.native.c import fabs, float64, int64, log, p_float64
from solver.native.memory import Arena
import os

_WORK_PER_ROUND: Final = 20_000
_WORK_PER_PROPOSAL: Final = 10
_ROUNDS_PER_REVIEW: Final = 50
_THRESHOLDS: Final = 16384
_GROWTH = float(os.environ.get("GROWTH", 1.02))
_EASE = float(os.environ.get("EASE", 0.999))
_SLACK = float(os.environ.get("SLACK", 0))
_LEVEL = float(os.environ.get("LEVEL", 0.0))
_FLOOR = float(os.environ.get("HFLOOR", 3))
_HEAVIEST: Final = 1e12


@cython.final
@cython.cclass
class Metropolis:
    """A violation costs `hardness` times its weight. Weights rise while it lasts; hardness falls while none does."""

    repertoire: Repertoire
    temperature: float64
    hardness: float64
    feasible_rounds: int64
    _search: Search
    _state: State
    _rounds: int64
    _arena: Arena
    _thresholds: p_float64  # quantiles of the exponential distribution, to spare a logarithm for each move
    _growth: float64
    _ease: float64
    _slack: float64
    _level: float64
    _floor: float64

    def __init__(self, search: Search) -> None:
        self._search = search
        self._state = search.state
        self.repertoire = Repertoire(search)
        self._arena = Arena()
        self._thresholds = self._arena.float64s(_THRESHOLDS)
        for i in range(_THRESHOLDS):
            self._thresholds[i] = -log((i + 0.5) / _THRESHOLDS)
        self._growth, self._ease, self._slack, self._level, self._floor = _GROWTH, _EASE, _SLACK, _LEVEL, _FLOOR

    @cython.ccall
    def run_round(self) -> cython.bint:
        """Gives each kind of move its turn. Returns False if the search must end."""
        repertoire: Repertoire = self.repertoire
        for i in range(len(repertoire.moves)):
            move: Move = repertoire.moves[i]
            move.temperature, move.hardness = self.temperature, self.hardness
            repertoire.credit[i] += _WORK_PER_ROUND * repertoire.share[i]
            began: int64 = self._state.work
            while self._state.work - began < repertoire.credit[i]:
                if not self._search.goes_on():
                    return False
                repertoire.gain[i] += self._step(move)
            repertoire.credit[i] -= self._state.work - began
            repertoire.work[i] += self._state.work - began
        self._rounds += 1
        if self._rounds % _ROUNDS_PER_REVIEW == 0:
            repertoire.review()
        self._adapt_weights()
        return True

    @cython.cfunc
    def _step(self, move: Move) -> float64:
        """Returns the gain. The threshold is drawn first, so that a move can be dropped before it is priced."""
        state: State = self._state
        threshold: float64 = self.temperature * self._thresholds[self._search.random.word() & (_THRESHOLDS - 1)]
        limit: float64 = (threshold + self._slack) / self.hardness
        state.work += _WORK_PER_PROPOSAL
        if not move.propose(limit):
            self._search.moves += 1
            return 0
        if state.change_count == 0:
            return 0
        self._search.moves += 1
        if state.settle() <= limit:
            rise: float64 = self.hardness * state.penalty + state.price()
            if rise <= threshold:
                state.commit()
                self._search.arrive()
                return min(fabs(rise) / self.temperature, 10.0) + self._level
        state.undo()
        return 0

    @cython.cfunc
    def _adapt_weights(self) -> cython.void:
        network: Network = self._search.network
        for i in range(self._state.broken_count):
            cell: p_Cell = network.cells + self._state.broken[i]
            cell.weight = min(cell.weight * self._growth, _HEAVIEST * network.unit[self._state.broken[i]])
        if self._state.broken_count == 0:
            self.feasible_rounds += 1
            self.hardness = max(self.hardness * self._ease, self._floor * self.temperature)

    def sample_rises(self, count: int) -> list[float]:
        """What some moves that break nothing would change the cost by, where they change it."""
        state: State = self._state
        rises = []
        move: Move
        for _ in range(count):
            move = self.repertoire.moves[self._search.random.below(len(self.repertoire.moves))]
            if not move.is_plain() or not self._search.has_time():
                continue
            state.work += _WORK_PER_PROPOSAL
            if move.propose(0) and state.settle() <= 0 and (rise := fabs(state.price())) > 0:
                rises.append(rise)
            state.undo()
        return rises
