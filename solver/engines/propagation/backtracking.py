"""The `backtracking` solver."""

from solver.engines.monitor import Monitor
from solver.engines.propagation.catalog import BacktrackingSettings
from solver.engines.propagation.posting.poster import Poster
from solver.engines.propagation.search.maintaining import MaintainingSearch
from solver.engines.propagation.search.textbook import TextbookSearch
from solver.engines.propagation.search.tracer import Tracer
from solver.engines.propagation.search.tree import TreeSearch
from solver.engines.propagation.store import Store
from solver.engines.solver import Ending
from solver.errors import Fault, ProblemError
from solver.model.model import Model
from solver.native.budget import OutOfTimeError


def run(model: Model, settings: BacktrackingSettings, monitor: Monitor, most_work: int | None = None) -> Ending:
    """`most_work` ends the search after so many of the store's steps, the same on every run."""
    if model.has_reals:
        raise ProblemError(Fault("/solver", "backtracking cannot take real variables. Use penalty."))
    store = Store(monitor.budget)
    if most_work is not None:
        store.most_work = most_work
    tracer = Tracer(model, store, monitor) if settings.trace else None
    search = None
    try:
        search = _prepare(model, settings, monitor, store, tracer)
        return Ending.EXHAUSTED if search is None or search.run() else Ending.STOPPED
    except OutOfTimeError:
        return Ending.STOPPED if monitor.should_stop() else Ending.STEP_LIMIT
    finally:
        store.observer = None
        if search is not None:
            search.report_count()
        for name in ("nodes", "values_tried", "backtracks", "restarts"):
            monitor.count(name, getattr(search, name, 0))
        monitor.count("revisions", store.revisions)


def _prepare(
    model: Model, settings: BacktrackingSettings, monitor: Monitor, store: Store, tracer: Tracer | None
) -> TreeSearch | None:
    """None if posting alone shows that there is no solution."""
    if settings.inference in ("none", "forward_checking"):
        for domain in model.domains:
            store.add_domain(domain)
            store.budget.spend(8)
        return TextbookSearch(model, settings, monitor, store, tracer)
    poster = Poster(model, store, as_written=settings.trace or settings.inference == "path")
    poster.post_conditions(range(model.instances.size))
    if poster.is_refuted:
        return None
    costs = poster.post_costs()
    is_guided = settings.annotations and tracer is None
    phases = [each._replace(nodes=poster.terms.variables(each.nodes)) for each in model.phases if is_guided]
    if settings.inference == "path":
        poster.post_paths()
    poster.finish()
    if poster.is_refuted:
        return None
    return MaintainingSearch(model, settings, monitor, store, tracer, costs, poster.terms, phases)
