"""The same production model, robust terms too, in JAGS and in NumPyro. They share no code with ours.

Each gives its draws of r, K, σ and today's stock as [quantity, chain, draw], and its CPU seconds.
Both sample ln qK, which is the same model, and mixes far better than ln q.
"""

import os
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

from solvers.assessment.model import Data, Priors
from solvers.numerics.arrays import Floats, Integers

CHAINS = 4
_JAGS_MODEL = """model {
  theta[1] ~ dnorm(centre[1], 1 / sd[1]^2) T(, top)
  for (k in 2:3) { theta[k] ~ dnorm(centre[k], 1 / sd[k]^2) }
  r <- exp(theta[1]); K <- exp(theta[2]); sigma <- exp(theta[3])
  x[1] ~ dnorm(centre[4], 1 / sd[4]^2)
  for (t in 1:T) {
    P[t] <- exp(x[t])
    b[t] <- P[t] + r * P[t] * (1 - P[t]) - catch[t] / K
    x[t + 1] ~ dnorm(log((b[t] + sqrt(b[t]^2 + 4.0E-6)) / 2), 1 / sigma^2)
  }
  for (i in 1:S) {
    scale[i] ~ dnorm(0, 1.0E-8); tau[i] ~ dlnorm(centre[5], 1 / sd[5]^2)
    creep[i] ~ dnorm(creep_mean[i], 1 / creep_sd[i]^2)
  }
  for (n in 1:N) {
    y[n] ~ dnorm(
      scale[series[n]] + x[year[n]] + creep[series[n]] * age[n], 1 / (tau[series[n]]^2 + se[n]^2)
    )
  }
  omega ~ dlnorm(centre[6], 1 / sd[6]^2)
  for (m in 1:M) { change[m] ~ dt(x[pair[m] + 1] - x[pair[m]], 1 / omega^2, 4) }
  stock <- K * exp(x[T + 1])
}"""


def jags(data: Data, priors: Priors, sweeps: int = 25_000) -> tuple[Floats, float]:
    """For the robust model of undated indices. Chains burn in for a fifth as long, as JABBA's do."""
    assert priors.harvest_change
    assert data.creep[:, 1].all()
    assert not data.timing.any()
    pairs, changes = _catch_changes(data)
    series, year = np.nonzero(np.isfinite(data.abundance))
    used = priors.growth_rate, priors.capacity, priors.volatility, priors.start, priors.observation
    centre, sd = np.transpose([*used, priors.harvest_change])
    given = {
        "T": len(data.catch),
        "S": len(data.abundance),
        "N": len(year),
        "catch": data.catch,
        "y": np.log(data.abundance[series, year]),
        "se": data.errors[series, year],
        "series": series + 1,
        "year": year + 1,
        "centre": centre,
        "sd": sd,
        "top": np.log(priors.highest_growth_rate),
        "creep_mean": data.creep[:, 0],
        "creep_sd": data.creep[:, 1],
        "age": _ages(series, year),
        "M": len(pairs),
        "pair": pairs + 1,
        "change": changes,
    }
    start = {"theta": centre[:3], "x": np.full(len(data.catch) + 1, -0.4), "scale": _scales(data)}
    watched = ("r", "K", "sigma", "stock")
    script = [
        'model in "model"',
        'data in "data"',
        f"compile, nchains({CHAINS})",
        *(f'parameters in "start{chain}", chain({chain})' for chain in range(1, CHAINS + 1)),
        "initialize",
        f"update {sweeps // 5}",
        *(f"monitor {name}, thin(5)" for name in watched),
        f"update {sweeps}",
        "coda *",
        "exit",
    ]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "model").write_text(_JAGS_MODEL)
        (folder / "data").write_text(_as_r(given))
        (folder / "script").write_text("\n".join(script) + "\n")
        for chain in range(1, CHAINS + 1):
            seed = f'".RNG.name" <- "base::Mersenne-Twister"\n".RNG.seed" <- {chain}\n'
            (folder / f"start{chain}").write_text(_as_r(start) + seed)
        before = os.times().children_user
        subprocess.run(["jags", "script"], cwd=folder, check=True, capture_output=True)
        seconds = os.times().children_user - before
        order = [line.split()[0] for line in (folder / "CODAindex.txt").read_text().splitlines()]
        chains = [np.loadtxt(folder / f"CODAchain{c}.txt")[:, 1] for c in range(1, CHAINS + 1)]
    draws = np.reshape(chains, (CHAINS, len(order), -1)).swapaxes(0, 1)
    return draws[[order.index(name) for name in watched]], seconds


def nuts(
    data: Data, priors: Priors, draws: int = 2000, acceptance: float = 0.8
) -> tuple[Floats, float]:
    """With a dense mass matrix, which follows the ridge. The seconds leave out its compiling."""
    import jax
    from numpyro.infer import MCMC, NUTS, init_to_value

    jax.config.update("jax_enable_x64", True)
    start = {
        "theta": np.array([priors.growth_rate, priors.capacity, priors.volatility])[:, 0],
        "x": np.full(len(data.catch) + 1, -0.4),
        "scale": _scales(data),
    }

    def chain(key: Any) -> Any:
        kernel = NUTS(
            _model,
            dense_mass=True,
            target_accept_prob=acceptance,
            init_strategy=init_to_value(values=start),
        )
        run = MCMC(kernel, num_warmup=1000, num_samples=draws, progress_bar=False)
        run.run(key, data, priors)
        theta, x = run.get_samples()["theta"], run.get_samples()["x"]
        return jax.numpy.exp(jax.numpy.vstack([theta.T, theta[:, 1] + x[:, -1]]))

    keys = jax.random.split(jax.random.PRNGKey(1), CHAINS)
    compiled = jax.jit(chain).lower(keys[0]).compile()
    before = time.process_time()
    chains = [np.asarray(compiled(key)) for key in keys]
    return np.stack(chains, axis=1), time.process_time() - before


def _model(data: Data, priors: Priors) -> None:
    import jax.numpy as jnp
    from numpyro import factor, sample
    from numpyro.distributions import ImproperUniform, LogNormal, Normal, StudentT, constraints

    def flat(name: str, size: int) -> Any:
        return sample(name, ImproperUniform(constraints.real, (), (size,)))

    centre, sd = np.transpose([priors.growth_rate, priors.capacity, priors.volatility])
    r, capacity, sigma = jnp.exp(sample("theta", Normal(centre, sd)))
    factor("cut", jnp.where(r > priors.highest_growth_rate, -jnp.inf, 0.0))
    x, count = flat("x", len(data.catch) + 1), len(data.abundance)
    share = jnp.exp(x[:-1])
    balance = share + r * share * (1 - share) - data.catch / capacity
    expected = jnp.log((balance + jnp.sqrt(balance**2 + 4e-6)) / 2)
    factor("start", Normal(*priors.start).log_prob(x[0]))
    factor("process", Normal(expected, sigma).log_prob(x[1:]).sum())
    series, year = np.nonzero(np.isfinite(data.abundance))
    scale = jnp.append(
        flat("scale", int(np.sum(~data.absolute))), jnp.full(data.absolute.sum(), jnp.log(capacity))
    )
    tau = sample("tau", LogNormal(*priors.observation).expand((count,)))
    error = jnp.sqrt(tau[series] ** 2 + data.errors[series, year] ** 2)
    timing = np.where(year < len(data.catch), data.timing[series], 0.0)
    mean = scale[series] + (1 - timing) * x[year] + timing * x[year + (timing > 0)]
    if data.creep.any():
        creep = data.creep[:, 0] + data.creep[:, 1] * sample("creep", Normal().expand((count,)))
        mean += creep[series] * _ages(series, year)
    if priors.harvest_change:
        pairs, changes = _catch_changes(data)
        omega = sample("omega", LogNormal(*priors.harvest_change))
        sample("harvest", StudentT(4, x[pairs + 1] - x[pairs], omega), obs=changes)
    sample("y", Normal(mean, error), obs=np.log(data.abundance[series, year]))


def _ages(series: Integers, year: Integers) -> Floats:
    """The year of each value, counted from the mean year of its series."""
    return np.asarray(year - (np.bincount(series, year) / np.bincount(series))[series])


def _catch_changes(data: Data) -> tuple[Integers, Floats]:
    """The first of each two years that both have a catch, and the change in its log."""
    pairs = np.flatnonzero((data.catch[:-1] > 0) & (data.catch[1:] > 0))
    return pairs, np.log(data.catch[pairs + 1] / data.catch[pairs])


def _scales(data: Data) -> Floats:
    """A starting ln qK for each index."""
    logs = np.nanmean(np.log(data.abundance[~data.absolute]), axis=1)
    return np.asarray(logs + 0.4)


def _as_r(values: dict[str, Any]) -> str:
    lists = {name: ", ".join(map(repr, np.ravel(x).tolist())) for name, x in values.items()}
    return "".join(f'"{name}" <- c({text})\n' for name, text in lists.items())
