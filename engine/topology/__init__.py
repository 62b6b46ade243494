"""Simplicial topology. `chains` and `complexes` import no backend; `homology` uses FLINT."""
