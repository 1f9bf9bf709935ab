"""What to use here for the options that people know from scipy, pyswarms and pycma."""

_ADVICE = {
    "seed random_state random_seed": "rng",
    "maxiter max_iter max_iters max_iterations iters iterations n_iter n_iterations": (
        "max_evals, which counts evaluations: the iterations times the particles"
    ),
    "maxfev maxfun maxfevals max_nfev maxeval maxevals budget": "max_evals",
    "popsize pop_size population population_size n_particles particles swarmsize": (
        "swarm_size, which counts the whole population"
    ),
    "vectorized vectorised vectorize": "batch=True, with a row for each point: shape (m, D)",
    "tol atol ftol xtol rtol fatol xatol tolfun tolx ftol_iter": (
        "patience to stop when nothing improves, or target to stop at a value"
    ),
    "ftarget f_min": "target",
    "maxtime timeout time_limit": "max_time, in seconds",
    "n_processes n_jobs processes jobs": "workers",
    "disp verbose": "progress=True",
    "init init_pos": "x0",
    "velocity_clamp": "vmax, as a share of each range",
    "bh_strategy": "boundary",
    "dimensions lb ub": "bounds, with a (low, high) pair for each variable",
    "polish jac hess": 'method="auto", which polishes its answer and needs no derivatives',
    "options": "a keyword for each option, such as max_evals=5000",
    "maximise": "maximize",
    "max_time patience maximize log_scale": "minimize() or the flag of run; an experiment has none",
    "strategy algorithm": "method",
}
OURS_FOR = {name: ours for names, ours in _ADVICE.items() for name in names.split()}
