"""Routes for a fleet, by ruin and recreate under simulated annealing.

Each step removes strings of stops from routes that lie near one another, and inserts them again at their cheapest
places (Christiaens and Vanden Berghe, 2020). An insertion is priced in constant time, by joining the route's head, the
stop and the route's tail (Vidal and others, 2013). Routes are always feasible: a stop that fits nowhere is left out.

`reading` takes from the model what routes can keep true or price by themselves. Everything else becomes a side model
over the fleet's variables and figures, whose invariants price each insertion that is tried. It assumes one fleet,
whose stops have variables of their own. That an insertion makes no later stop earlier is assumed only in the estimate.
"""
