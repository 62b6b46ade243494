"""Vector calculus. `coordinates` reads a system, `operators` has ∇ in it, `products` the rest."""
