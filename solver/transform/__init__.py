"""Pure passes from model to model."""
