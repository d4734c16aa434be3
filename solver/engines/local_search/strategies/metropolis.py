"""The inner loop of annealing: proposes moves at one temperature, and takes each with Boltzmann's probability."""

from typing import Final

import cython

from solver.engines.local_search.invariants.state import State
from solver.engines.local_search.moves.move import Move
from solver.engines.local_search.moves.repertoire import Repertoire
from solver.engines.local_search.moves.rerouting import kept_constraints
from solver.engines.local_search.moves.schedules.replanning import Nudge
from solver.engines.local_search.network.kinds import Kind
from solver.engines.local_search.network.network import Network
from solver.engines.local_search.network.records import p_Cell
from solver.engines.local_search.search import Search
from solver.native.c import fabs, float64, int32, int64, log, p_float64, pow
from solver.native.memory import Arena

_WORK_PER_ROUND: Final = 20_000
_WORK_PER_PROPOSAL: Final = 10
_ROUNDS_PER_REVIEW: Final = 50
_THRESHOLDS: Final = 16384
_GROWTH: Final = 1.02
_EASING: Final = 0.999
_LEAST_HARDNESS: Final = 3.0  # in temperatures
_LARGEST_GAIN: Final = 10.0
_HEAVIEST: Final = 1e12
_KEPT: Final = 1e4
_OUTRANKING: Final = 1e19


@cython.final
@cython.cclass
class Metropolis:
    """A violation costs `hardness` times its weight. Weights rise while it lasts; hardness falls while none does."""

    repertoire: Repertoire
    temperature: float64
    hardness: float64
    slack: float64  # the saving that a move is trusted to make, when it breaks something and is not yet priced
    _search: Search
    _state: State
    _rounds: int64
    _kept: list[int]
    _arena: Arena
    _thresholds: p_float64  # quantiles of the exponential distribution, to spare a logarithm for each move

    def __init__(self, search: Search) -> None:
        self._search = search
        self._state = search.state
        self.repertoire = Repertoire(search)
        self._kept = kept_constraints(search)
        self._arena = Arena()
        self._thresholds = self._arena.float64s(_THRESHOLDS)
        for i in range(_THRESHOLDS):
            self._thresholds[i] = -log((i + 0.5) / _THRESHOLDS)

    @cython.ccall
    def run_round(self) -> cython.bint:
        """Gives each kind of move its turn. Returns False if the search must end."""
        repertoire: Repertoire = self.repertoire
        for i in range(len(repertoire.moves)):
            move: Move = repertoire.moves[i]
            move.temperature = self.temperature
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
        """Returns the gain: how far it moved the cost, times the cells that it changed.

        The threshold is drawn first, so that a move can be dropped before it is priced.
        """
        state: State = self._state
        threshold: float64 = self.temperature * self._thresholds[self._search.random.word() & (_THRESHOLDS - 1)]
        limit: float64 = (threshold + self.slack) / self.hardness
        state.work += _WORK_PER_PROPOSAL
        if not move.propose(limit):
            self._search.moves += 1
            return 0
        if state.change_count == 0:
            return 0
        self._search.moves += 1
        if state.settle() <= limit:
            rise: float64 = self.hardness * state.penalty + state.price()
            if rise <= threshold + move.allowance:
                size: float64 = state.change_count
                state.commit()
                self._search.arrive()
                return min(fabs(rise) / self.temperature, _LARGEST_GAIN) * size
        state.undo()
        return 0

    @cython.cfunc
    def _adapt_weights(self) -> cython.void:
        network: Network = self._search.network
        for i in range(self._state.broken_count):
            cell: p_Cell = network.cells + self._state.broken[i]
            cell.weight = min(cell.weight * _GROWTH, _HEAVIEST * network.unit[self._state.broken[i]])
        if self._state.broken_count == 0:
            self.hardness = max(self.hardness * _EASING, _LEAST_HARDNESS * self.temperature)

    def is_about_clashes(self) -> bool:
        """Whether most hard constraints keep things apart. Trades get round those, so breaking them seldom pays."""
        network: Network = self._search.network
        clashes: int64 = 0
        for i in range(network.constraints.size):
            cell: p_Cell = network.cells + network.constraints.data[i]
            is_at_most_one: cython.bint = cell.kind == Kind.CLAMP and cell.constant == -1 and cell.input_count > 2
            clashes += cell.kind == Kind.COUNTER or cell.kind == Kind.IS_ZERO or is_at_most_one
        return 2 * clashes > network.constraints.size

    def focus_on(self, annealed: int | None) -> None:
        """Levels above the annealed one may not get worse, and those below do not count yet. With None, none does."""
        self._search.reset_weights()
        for constraint in self._kept:
            self._search.network.cells[cython.cast(int32, constraint)].weight *= _KEPT
        for level in range(self._state.level_count):
            if annealed is not None and level < annealed:
                self._state.level_weight[level] = _OUTRANKING * pow(1e6, min(annealed - level, 40))
            else:
                self._state.level_weight[level] = level == annealed

    def sample_rises(self, count: int) -> list[float]:
        """What some moves that break nothing would change the cost by, where they change it.

        In a shop only reorderings count: a task that is moved alone can be delayed by the whole horizon.
        """
        moves = self.repertoire.moves
        nudges: list[Move] = [move for move in moves if type(move) is Nudge]
        return (nudges and self._sampled(nudges, count // len(moves))) or self._sampled(moves, count)

    def _sampled(self, moves: list[Move], count: int) -> list[float]:
        state: State = self._state
        rises = []
        move: Move
        for _ in range(count):
            move = moves[self._search.random.below(len(moves))]
            if not move.is_plain() or not self._search.has_time():
                continue
            state.work += _WORK_PER_PROPOSAL
            if move.propose(0) and state.settle() <= 0 and 0 < (rise := fabs(state.price())) < _OUTRANKING / 2:
                rises.append(rise)
            state.undo()
        return rises
