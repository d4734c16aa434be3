"""Several of CP-SAT's searches on a few cores, one of them by the model's own phases.

They share their clauses, bounds and solutions, which on most constraint programs is worth more than a core each.
"""

from collections import Counter
from typing import Any

from solver.engines.cp_sat.search import CpSatSearch, relaxation_for
from solver.engines.cp_sat.translation.dependencies import Dependencies
from solver.engines.cp_sat.translation.translator import Translator
from solver.engines.workers import HAS_CPU_CLOCKS
from solver.model.graph import Graph
from solver.model.operators import Op

_SEARCHES = 4  # and one more thread for CP-SAT's first-solution heuristics and its neighbourhoods
_SHARE_FOR_PROBING = 0.005  # for each round: there are several, and CP-SAT's own seconds are slower than real ones
_ROOT_LP_ITERATIONS = 100_000  # enough to finish the first relaxation, which alone refutes many models that count

_VARIABLE_CHOICES = {
    **dict.fromkeys(("first_fail", "most_constrained", "dom_w_deg"), "CHOOSE_MIN_DOMAIN_SIZE"),
    "anti_first_fail": "CHOOSE_MAX_DOMAIN_SIZE",
    "smallest": "CHOOSE_LOWEST_MIN",
    "largest": "CHOOSE_HIGHEST_MAX",
}
_VALUE_CHOICES = {
    **dict.fromkeys(("indomain_max", "outdomain_min"), "SELECT_MAX_VALUE"),
    **dict.fromkeys(("indomain_random", "indomain_split_random"), "SELECT_RANDOM_HALF"),
    "indomain_split": "SELECT_LOWER_HALF",
    "indomain_reverse_split": "SELECT_UPPER_HALF",
}


class DiverseSearch(CpSatSearch):
    """It may start more threads than `workers`. A race then pauses it for the excess."""

    def _translate(self, is_one_enough: bool) -> Translator:
        model = self._model
        translator = Translator(Dependencies(model), is_one_enough=is_one_enough, named_sums=_shared_sums(model.graph))
        for phase in model.phases:
            if expressions := [each for each in map(translator.affine, phase.nodes) if each.terms]:
                variable_choice = _VARIABLE_CHOICES.get(phase.variable_choice, "CHOOSE_FIRST")
                value_choice = _VALUE_CHOICES.get(phase.value_choice, "SELECT_MIN_VALUE")
                translator.program.branch_on(expressions, variable_choice, value_choice)
        return translator

    def _search_parameters(self, share: float) -> dict[str, Any]:
        parameters = self._parameters(share, self._workers)
        efforts = {
            "probing_deterministic_time_limit": min(1, _SHARE_FOR_PROBING * parameters["max_time_in_seconds"]),
            "root_lp_iterations": _ROOT_LP_ITERATIONS,
        }
        if self._workers > _SEARCHES or not HAS_CPU_CLOCKS:
            return parameters | efforts
        relaxation = relaxation_for(self._translator, self._model.is_optimisation)
        first, last = ("max_lp", "default_lp") if relaxation == 2 else ("default_lp", "max_lp")
        searches = [first, "fixed", "core", "quick_restart_no_lp", last]  # it passes over those that do not apply
        kept = {key: parameters[key] for key in ("max_time_in_seconds", "random_seed")} | efforts
        return kept | {"num_workers": _SEARCHES + 1, "num_full_subsolvers": _SEARCHES, "subsolvers": searches}


def _shared_sums(graph: Graph) -> set[int]:
    """Those that are part of a longer sum and used elsewhere too, such as running totals. Clauses should name them."""
    uses = Counter(graph.all_children.to_list())
    sums = {node for node in range(graph.size) if graph.op_of(node) == Op.LINEAR and graph.arity(node) > 1}
    return {child for node in sums for child in graph.children_of(node) if child in sums and uses[child] > 1}
