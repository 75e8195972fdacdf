"""The parts of `farkas solve`. Only `local` loads the solver."""
