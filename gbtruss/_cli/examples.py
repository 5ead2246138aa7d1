"""The examples that end each command's --help. They use the files of the tutorial."""

EXAMPLES = {
    "communities": (
        "karate.txt -k 4 -o groups.csv",
        "synthetic_logins.csv --onto account --via device,card --max-group 20 -k 4",
        "synthetic_logins.csv --onto account --via device,card --min-shared 2 --explain why.csv",
        "synthetic_genes.csv --around G00 --plot module.png",
    ),
    "compare": ("karate.txt", "karate.txt -k 4 --methods graphblas:davis,native -o table.csv"),
    "cores": ("karate.txt", "karate.txt -k 4 -o core.csv"),
    "decompose": (
        "karate.txt -o trussness.csv",
        'synthetic_transfers.csv --where "amount>=1000" --annotate -o rows.csv',
    ),
    "generate": ("rmat 10 -o rmat.tsv", "theory 3 4 5 -o theory.mtx", "grid 100 -o grid.csv"),
    "info": ("synthetic_transfers.csv",),
    "ktruss": ("karate.txt -k 4 -o truss.csv",),
    "recipe": ("", "ktruss --method davis"),
    "triangles": ("karate.txt", "karate.txt --json --time"),
    "validate": ("karate.txt", "karate.txt -k 4"),
}


def examples_of(command: str) -> str:
    lines = [f"  gbtruss {command} {words}".rstrip() for words in EXAMPLES[command]]
    return "\n".join(["examples:" if lines[1:] else "example:", *lines])
