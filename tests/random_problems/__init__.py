"""Random problems, and naive semantics for them that share nothing with the solver."""
