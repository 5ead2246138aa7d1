"""Draw the tutorial's synthetic tables into gbtruss/examples/.

Another NumPy may draw other numbers, and then the tutorial's printed answers must follow.
"""

import itertools
from pathlib import Path

import numpy as np
import pandas as pd

EXAMPLES = Path(__file__).resolve().parent.parent / "gbtruss" / "examples"


def transfers() -> pd.DataFrame:
    rng = np.random.default_rng(1)
    accounts = rng.permutation([f"A{number:03}" for number in range(200)])
    rows = []
    for start, size in (0, 8), (8, 6), (14, 5):
        pairs = itertools.combinations(accounts[start : start + size], 2)
        rows += [
            (*rng.permutation(x), rng.integers(8000, 9900)) for x in pairs if rng.random() < 0.9
        ]
    for household in np.split(accounts[20:60], 10):
        rows += [(*x, rng.integers(5, 200)) for x in itertools.combinations(household, 2)]
    rows += [(accounts[19], x, rng.integers(2000, 4000)) for x in rng.choice(accounts[20:], 50)]
    rows += [
        (*rng.choice(accounts, 2, replace=False), 1 + int(rng.lognormal(6.5, 1.3)))
        for _ in range(340)
    ]
    table = pd.DataFrame(rows, columns=["payer", "payee", "amount"]).sample(frac=1, random_state=1)
    days = np.datetime64("2024-03-01") + np.sort(rng.integers(31, size=len(table)))
    return table.assign(day=days)[["day", "payer", "payee", "amount"]]


def logins() -> pd.DataFrame:
    """Households of up to three share a device, and each ring passes around a few, and cards."""
    rng = np.random.default_rng(3)
    accounts, devices, cards = (
        rng.permutation([f"{letter}{number:03}" for number in range(200)]) for letter in "ADC"
    )
    rows = []
    for start, size in (0, 8), (8, 6):
        for account in np.repeat(accounts[start : start + size], 2):
            rows.append((account, *(rng.choice(x[start : start + 4]) for x in (devices, cards))))
    homes = np.repeat(np.arange(14, 200), rng.integers(1, 4, 186))
    for at, home in zip(range(14, 200), homes, strict=False):
        rows += [(accounts[at], devices[home], cards[at] if rng.random() < 0.8 else None)]
    rows += [(x, "kiosk", None) for x in rng.choice(accounts[14:], 40, replace=False)]
    return pd.DataFrame(rows, columns=["account", "device", "card"]).sample(frac=1, random_state=3)


def genes() -> pd.DataFrame:
    rng = np.random.default_rng(2)
    count, modules, samples = 80, 4, 40
    names = rng.permutation([f"G{number:02}" for number in range(count)])
    loadings = np.eye(modules)[np.arange(count) % modules] * rng.uniform(0.5, 1.6, (count, 1))
    levels = loadings @ rng.normal(size=(modules, samples)) + rng.normal(size=(count, samples))
    correlation = np.corrcoef(levels)
    u, v = np.nonzero(np.triu(correlation, 1) >= 0.55)
    table = pd.DataFrame({"gene1": names[u], "gene2": names[v], "r": correlation[u, v].round(2)})
    return table.sort_values(["gene1", "gene2"])


def write(name: str, table: pd.DataFrame, note: str) -> None:
    text = f"# Synthetic data, drawn at random: {note}.\n{table.to_csv(index=False)}"
    (EXAMPLES / f"synthetic_{name}.csv").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    write("transfers", transfers(), "no real accounts. Rings of 8, 6 and 5 are planted")
    write("logins", logins(), "no real accounts. Rings of 8 and 6 are planted")
    write("genes", genes(), "no real genes. Four modules are planted")
