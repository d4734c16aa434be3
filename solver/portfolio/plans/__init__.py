"""Which engines race on a model, and with what claims on the cores."""
