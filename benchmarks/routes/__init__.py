"""Routes for a fleet, beside PyVRP and the routing library of OR-Tools."""
