% Each set variable becomes a Boolean for each of its possible members.
include "nosets.mzn";
include "arcwise_builtins.mzn";
