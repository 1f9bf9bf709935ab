"""Many runs: how they are planned, made, stored and compared."""
