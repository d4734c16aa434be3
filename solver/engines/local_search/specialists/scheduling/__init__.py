"""Schedules tasks on machines and resources, by searching over activity lists.

An activity list is an order of the tasks that respects their precedences. The serial schedule generation scheme
(Kelley 1963; Kolisch 1996) decodes it, by starting each task in turn as early as it can. A first list comes from
priority rules, and annealing then changes the list and the tasks' modes, mostly along a critical path.

A task also waits for its calendar, and its duration may depend on its start, as when it pauses overnight. The setup
that a `changeovers` gives it is a task too, but it is chosen and placed along with the one that it prepares.

Other hard constraints on a few tasks are `checks`: a task waits for the first time that satisfies them. Larger ones
are priced with the costs. Where a later start can cost less, as under `change_cost`, a task also has a release time.
"""
