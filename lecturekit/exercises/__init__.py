"""The exercises, one module per notebook, and the checker that judges them."""
